// The fallback runtime comes without the small application that lets Electron be called as `electron [flags] FOLDER`.
// This one takes its place. It loads the entry at once, because schemes must be registered before `ready`.
const { existsSync } = require('node:fs');
const { dirname, join, resolve } = require('node:path');
const { app } = require('electron');

const target = process.argv.slice(1).find((argument) => !argument.startsWith('-'));
if (target === undefined) {
  console.log(`v${process.versions.electron}`);
  app.exit(0);
} else {
  process.defaultApp = true;
  try {
    open(resolve(target));
  } catch (error) {
    // Left uncaught, the error would wait in a dialog.
    console.error(error);
    app.exit(1);
  }
}

function open(path) {
  const manifest = join(path, 'package.json');
  if (existsSync(manifest)) {
    const { name, productName = name, version } = require(manifest);
    if (productName) app.setName(productName);
    if (version) app.setVersion(version);
    app.setPath('userData', join(app.getPath('appData'), app.getName()));
    app.setAppPath(path);
  } else {
    app.setAppPath(dirname(path));
  }
  require(path);
}
