import type { Elements } from '../contributions';

export function tabOfView(id: string, instance: string | undefined): string {
  return instance === undefined ? id : `${id}#${instance}`;
}

export function viewOfTab(views: Elements, tab: string): { id: string; instance?: string } {
  const mark = tab.indexOf('#');
  return mark < 0 || views.has(tab) ? { id: tab } : { id: tab.slice(0, mark), instance: tab.slice(mark + 1) };
}
