/** What only the menu bar of macOS has. Electron's own labels for these roles are English in every language. */
import { app, type MenuItemConstructorOptions as Item } from 'electron';
import { messages } from '../../protocol/messages';

const SEPARATOR: Item = { type: 'separator' };

/** The menu that bears the application's name. */
export function macApplicationMenu(about: Item | undefined, preferences: Item | undefined): Item {
  const { name } = app;
  const submenu: Item[] = [
    ...(about ? [about, SEPARATOR] : []),
    ...(preferences ? [{ ...preferences, label: messages.get('menu.mac.settings') }, SEPARATOR] : []),
    { role: 'services', label: messages.get('menu.mac.services') },
    SEPARATOR,
    { role: 'hide', label: messages.get('menu.mac.hide', { name }) },
    { role: 'hideOthers', label: messages.get('menu.mac.hideOthers') },
    { role: 'unhide', label: messages.get('menu.mac.unhide') },
    SEPARATOR,
    { role: 'quit', label: messages.get('menu.mac.quit', { name }) },
  ];
  return { label: name, submenu };
}

/** What comes first in the Window menu. Other systems have these in the window's frame. */
export function macWindowItems(): Item[] {
  return [
    { role: 'minimize', label: messages.get('menu.mac.minimize') },
    { role: 'zoom', label: messages.get('menu.mac.zoom') },
    // Command+W closes a view.
    { role: 'close', label: messages.get('menu.mac.close'), accelerator: 'Command+Shift+W' },
  ];
}
