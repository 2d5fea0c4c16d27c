import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';

const withoutCodeBlocks = (file: string) => readFileSync(file, 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

/** The anchors that GitHub gives a page's headings. A repeated heading gets -1, -2 and so on. */
function anchorsOf(file: string) {
  const anchors = new Set<string>();
  for (const [, heading] of withoutCodeBlocks(file).matchAll(/^#+ (.*)/gm)) {
    const text = heading.replace(/\]\([^)]*\)/g, '').toLowerCase();
    const slug = text.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-');
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}

function brokenLinksIn(page: string) {
  const prose = withoutCodeBlocks(page).replace(/`[^`\n]*`/g, '');
  const links = Array.from(prose.matchAll(/\]\(([^)\s]+)[^)]*\)/g), ([, link]) => link);
  return links.filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [path, anchor] = link.split('#').map(decodeURIComponent);
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (Boolean(anchor) && target.endsWith('.md') && !anchorsOf(target).has(anchor));
  });
}

const pagesIn = (folder: string) =>
  readdirSync(join(REPOSITORY, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md') && !path.includes('node_modules'))
    .map((path) => join(folder, path));

test('every relative link in the README, the manual and the examples leads to a file and a heading', () => {
  const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('examples')];
  const broken = pages.flatMap((page) => brokenLinksIn(join(REPOSITORY, page)).map((link) => `${page}: ${link}`));
  expect(broken).toEqual([]);
});

test('a link to a missing file or heading counts as broken, and one in code does not', () => {
  const folder = writeFiles(tempFolder(), {
    'a.md': '# Top\n[a](#top) [b](b.md#whats-new-1) [c](c.md) [d](b.md#comment) [e](#end) `[f](f.md)`',
    'b.md': "## What's `new`\n## What's new\n```sh\n# comment\n```\n",
  });
  expect(brokenLinksIn(join(folder, 'a.md'))).toEqual(['c.md', 'b.md#comment', '#end']);
});
