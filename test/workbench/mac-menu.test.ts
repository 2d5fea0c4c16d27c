import { expect, test, vi } from 'vitest';

const Menu = vi.hoisted(() => ({ buildFromTemplate: (template: unknown) => template, setApplicationMenu: vi.fn() }));
vi.mock('electron', () => ({ Menu, app: { name: 'Ledger' } }));

test('on macOS the first menu has About, Settings and Quit, and Window starts with Minimize, Zoom and Close', async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  const { createMenuBar } = await import('../../src/main/desktop/menu');
  platform.mockRestore();
  const entry = (id: string) => ({ id, label: id, menu: 'Help', section: '' });
  createMenuBar(() => {})([entry('penumbra.workbench.about'), entry('view:penumbra.preferences.view')]);
  const [menus] = Menu.setApplicationMenu.mock.lastCall!;
  const labels = menus[0].submenu.flatMap(({ label }: any) => label ?? []);
  expect([labels[0], labels[1], labels.at(-1)]).toEqual(['penumbra.workbench.about', 'Settings…', 'Quit Ledger']);
  const { submenu } = menus.find(({ label }: any) => label === '&Window');
  expect(submenu.slice(0, 3).map(({ role }: any) => role)).toEqual(['minimize', 'zoom', 'close']);
});
