/** The small parts of a view. The Console loads this at launch, so the table, the tree and the form are packages apart. */
import './widgets.css';

export { defaultRangeExtractor, useVirtualizer, type Virtualizer } from '@tanstack/react-virtual';
export * from './attempt';
export * from './controls';
export * from './Icon';
export * from './KeepFocus';
export * from './text';
export * from './Browser';
export * from './places';
export * from './severity';
export * from './SourceLink';
export * from './useAnswer';
