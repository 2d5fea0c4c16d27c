import { app } from 'electron';

/**
 * On Linux, menus and dialogs are GTK's, which ignores `nativeTheme` and reads its theme once. So this must be called
 * before Electron is ready. A theme that the user has set for GTK stays.
 */
export function darkenGtk(): void {
  if (process.platform !== 'linux' || process.env.GTK_THEME) return;
  process.env.GTK_THEME = 'Adwaita:dark';
  // The programs that plug-ins start keep their own looks.
  app.once('browser-window-created', () => delete process.env.GTK_THEME);
}
