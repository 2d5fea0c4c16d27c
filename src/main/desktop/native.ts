import type { BrowserWindow } from 'electron';
import type { NativeId } from '../../protocol/shell';

/**
 * Does what a native entry's role does. Calling the menu item's `click` will not serve: on macOS Electron leaves most
 * roles to the system, which acts only on a real click.
 */
export function runRole(id: Exclude<NativeId, 'quit'>, window: BrowserWindow): void {
  const page = window.webContents;
  switch (id) {
    case 'togglefullscreen':
      return window.setFullScreen(!window.isFullScreen());
    case 'zoomIn':
      return page.setZoomLevel(page.getZoomLevel() + 0.5);
    case 'zoomOut':
      return page.setZoomLevel(page.getZoomLevel() - 0.5);
    case 'resetZoom':
      return page.setZoomLevel(0);
    default:
      return page[id]();
  }
}
