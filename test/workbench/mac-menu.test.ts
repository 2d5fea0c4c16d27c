import { expect, test, vi } from 'vitest';

const Menu = vi.hoisted(() => ({ buildFromTemplate: (template: unknown) => template, setApplicationMenu: vi.fn() }));
vi.mock('electron', () => ({ Menu }));

test('on macOS the Window menu starts with Minimize, Zoom and Close', async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  const { createMenuBar } = await import('../../src/main/desktop/menu');
  platform.mockRestore();
  createMenuBar(() => {})([]);
  const [menus] = Menu.setApplicationMenu.mock.lastCall!;
  const { submenu } = menus.find(({ label }: any) => label === '&Window');
  expect(submenu.slice(0, 3).map(({ role }: any) => role)).toEqual(['minimize', 'zoom', 'close']);
});
