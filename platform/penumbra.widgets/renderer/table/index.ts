import '../widgets.css';
import './table.css';

export { Table } from './Table';
export type { CellEdit, Column, TableHandle, TableProps } from './types';
