import { expect, type Launched } from '../../support/window';
import { launchDriven } from '../driver';

/** Launches with the driver bundle, and waits for the workbench. */
export async function launchViews(launch: Parameters<typeof launchDriven>[0], plugins?: string) {
  const driven = await launchDriven(launch, {}, { plugins });
  const { app, page, inMain } = driven;
  await expect(page.getByRole('log')).toBeVisible();
  return {
    ...driven,
    show: (view: string) => inMain(({ workbench }, id) => workbench.showView(id), view),
    clipboard: () => app.evaluate(({ clipboard }) => clipboard.readText()),
    button: (name: string) => page.locator('[data-view]').getByRole('button', { name, exact: true }),
  };
}

/** A list with its details, by the list's name. */
export function browserOf({ page }: Pick<Launched, 'page'>, name: string) {
  const list = page.getByRole('listbox', { name, exact: true });
  const details = page.getByRole('region', { name: `${name}: details` });
  return {
    list,
    details,
    rows: list.getByRole('option'),
    selected: list.getByRole('option', { selected: true }),
    section: (title: string) => details.getByRole('list', { name: title, exact: true }),
  };
}
