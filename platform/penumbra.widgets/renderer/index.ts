/** What the platform's own views share. It is not part of the public API. */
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
