import '../widgets.css';
import './form.css';

export * from './fields';
export * from './Wizard';
