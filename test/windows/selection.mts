/** What `npm run test:windows` runs under Wine. The files are chosen to fit into four minutes. */
const FILES = [
  'test/windows/*.test.ts',
  'test/descriptors/files.test.ts',
  'test/install/transactions.test.ts',
  'test/runtime/{compiler,live,node,processes,resolution,safe-write}.test.ts',
];

/** The tests in those files that are left out, each under its reason. */
const LEFT_OUT = {
  'Wine makes neither symbolic links nor junctions': [
    'a bundle gives the clean result through a link',
    'a library in the window gets nothing from above its bundle, unless a link leads there',
    'an edit behind a symbolic link is noticed',
    'bundles that need each other arrive together, under their ids, and start',
  ],
  'Under Wine a deleted folder stays for as long as it is watched, so its parent cannot be deleted': [
    'a plug-ins folder may be missing at first, and be deleted and made again',
  ],
};

const names = Object.values(LEFT_OUT).flatMap((tests) => tests.map((name) => name.replace(/[^\w ]/g, '\\$&')));

export const UNDER_WINE = {
  include: FILES,
  testNamePattern: new RegExp(`^(?!(${names.join('|')})$)`),
  // Starting a process takes several times as long there.
  testTimeout: 180_000,
};
