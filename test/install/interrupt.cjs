// Preloaded into a real `penumbra` process. It counts the calls that change anything below INTERRUPT_IN. At call number
// INTERRUPT_AT it kills the process, or with INTERRUPT_BY=full, fails that call as a full disk does.
// The end of a path in place of the number means the rename to that path.
const fs = require('node:fs');
const { sep } = require('node:path');

const { INTERRUPT_IN, INTERRUPT_AT, INTERRUPT_BY } = process.env;
let count = 0;

const isDue = ([, to]) => String(++count) === INTERRUPT_AT || String(to).endsWith(`${sep}${INTERRUPT_AT}`);

function watch(owner, name, needsSpace) {
  const original = owner[name];
  owner[name] = (...args) => {
    const isRead = name === 'openSync' && !/[wa]/.test(args[1]);
    const counts = !isRead && args.slice(0, 2).some((path) => String(path).startsWith(INTERRUPT_IN));
    if (counts && (needsSpace || INTERRUPT_BY !== 'full') && isDue(args)) {
      fs.writeSync(2, `interrupted at ${name}\n`);
      if (INTERRUPT_BY !== 'full') process.kill(process.pid, 'SIGKILL');
      throw Object.assign(new Error(`ENOSPC: no space left on device, ${name}`), { code: 'ENOSPC', syscall: name });
    }
    return original(...args);
  };
}

for (const name of ['mkdtempSync', 'openSync', 'renameSync']) watch(fs, name, true);
watch(fs.promises, 'cp', true);
watch(fs.promises, 'rm', false);
const { rmSync } = fs;
watch(fs, 'rmSync', false);
// Deleting a draft that has been renamed changes nothing, and so is no step of its own.
const watched = fs.rmSync;
fs.rmSync = (path, options) => (fs.existsSync(path) ? watched : rmSync)(path, options);
