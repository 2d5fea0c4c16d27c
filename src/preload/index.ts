/** All that the page gets from Electron: one port to the kernel, and the paths of files that are dropped on it. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CONNECT } from '../protocol';

contextBridge.exposeInMainWorld('pathOfDropped', (file: File): string => webUtils.getPathForFile(file));

window.addEventListener('message', function connect({ source, data, ports }: MessageEvent): void {
  if (source !== window || data !== CONNECT) return;
  window.removeEventListener('message', connect);
  ipcRenderer.postMessage(CONNECT, null, [...ports]);
});
