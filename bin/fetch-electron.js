// Downloads Electron with Electron's own tools, which know its mirrors and checksums. It is a process of its own,
// because their way to use a proxy changes the `fetch` of the whole process.
//   fetch-electron.js install FOLDER                  runs the installer of the `electron` package in FOLDER
//   fetch-electron.js zip FOLDER FILE PLATFORM ARCH   saves that version's zip file for a system as FILE
const { copyFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');

const [task, folder, out, platform, arch] = process.argv.slice(2);
const requireThere = createRequire(join(folder, 'package.json'));

/** On its own, `fetch` says no more than "fetch failed". */
function explain(error) {
  const inner = error.cause ?? error.errors?.[0];
  const own = /^fetch failed$|^Request was cancelled/.test(error.message) ? '' : error.message;
  const code = typeof error.code === 'string' && !own.includes(error.code) ? `(${error.code})` : '';
  return [`${own} ${code}`.trim(), inner instanceof Error && explain(inner)].filter(Boolean).join(': ');
}

function fail(error) {
  console.error(explain(error));
  process.exit(1);
}

const plainFetch = fetch;
globalThis.fetch = (url, options) =>
  plainFetch(url, options).catch((cause) => fail(new Error(`No answer from ${new URL(url).host}`, { cause })));

if (task === 'install') requireThere('./install.js');
else {
  const { downloadArtifact } = requireThere('@electron/get');
  const { version } = requireThere('./package.json');
  downloadArtifact({ version, artifactName: 'electron', platform, arch })
    .then((zip) => copyFileSync(zip, out))
    .catch(fail);
}
