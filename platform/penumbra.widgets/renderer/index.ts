/** The small parts of a view. The Console loads this at launch, so the table, the tree and the form are packages apart. */
import './widgets.css';

export { Browser, type BrowserProps, Facts } from './Browser';
export { Filter, type FilterProps, View } from './controls';
export { Icon, type IconName, type IconProps } from './Icon';
export { filterByWords } from './text';
