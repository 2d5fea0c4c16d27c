const { ipcRenderer } = require('electron');

let inOrder = 0;
let arrivedAt = 0;

ipcRenderer.on('event', (_event, { index, timed }) => {
  if (index === inOrder) inOrder++;
  if (timed) arrivedAt = performance.now();
});

ipcRenderer.on('report', () => {
  ipcRenderer.send('report', { inOrder, arrivedAt });
  inOrder = 0;
});
