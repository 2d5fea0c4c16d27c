import '../widgets.css';
import './tree.css';

export { Tree, type TreeProps } from './Tree';
