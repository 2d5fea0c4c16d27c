// The baseline: one sandboxed window of the workbench's size with one line of text, and Electron's own IPC.
const { once } = require('node:events');
const { join } = require('node:path');
const { app, BrowserWindow, ipcMain, Menu, utilityProcess } = require('electron');

app.setPath('userData', process.argv.find((argument) => argument.startsWith('--data=')).slice('--data='.length));
Menu.setApplicationMenu(null);

app.whenReady().then(() => {
  const webPreferences = { preload: join(__dirname, 'preload.js'), spellcheck: false };
  const window = new BrowserWindow({ width: 1280, height: 800, webPreferences });
  window.loadFile(join(__dirname, 'index.html'));
  const send = (event) => window.webContents.send('event', event);
  const report = async () => {
    window.webContents.send('report');
    return (await once(ipcMain, 'report'))[1];
  };
  const startProcess = () => {
    const child = utilityProcess.fork(join(__dirname, 'utility.js'));
    const echo = (value) => new Promise((resolve) => child.once('message', resolve).postMessage(value));
    return { remote: { echo, pid: () => child.pid }, end: () => child.kill() };
  };
  Object.assign(globalThis.bench, { send, report, startProcess });
});
