import { app, BrowserWindow } from 'electron';

/**
 * Calls `save` at the last moment at which anything can be saved, so it must not wait for anything. When the user logs
 * out of Windows there is no quitting: a window hears `session-end`, and the process may be gone once that returns.
 */
export function atLastMoment(save: () => void): void {
  const listen = (window: BrowserWindow): unknown => window.on('session-end', save);
  BrowserWindow.getAllWindows().forEach(listen);
  app.on('browser-window-created', (_event, window) => listen(window)).on('quit', save);
}
