/** The small parts of a view. The table, the tree and the form are separate packages, so that a launch does not load them. */
import './widgets.css';

export { Browser, type BrowserProps, Facts } from './Browser';
export { Filter, type FilterProps, View } from './controls';
export { Icon, type IconName, type IconProps } from './Icon';
export { filterByWords } from './text';
