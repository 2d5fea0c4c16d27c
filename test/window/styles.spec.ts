import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeBundle } from '../support/bundles';
import { merge, requiring, view } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

const RESET = `
  @layer base { *, ::before, ::after { margin: 0; padding: 0; border: 0 solid; } }
  html { line-height: 3; color-scheme: dark; letter-spacing: 2px; }
  body { font-family: serif; background: rgb(1, 1, 1); text-align: center; h2 { font-style: italic; } }
  @media screen { button, [type='button'], a:not(.x) { background: none; border-radius: 0; } }
  svg { display: block; vertical-align: middle; }`;

/** The ways in which libraries add styles. Each colours the paragraph of its own class. */
const WAYS = `
  const rule = (name) => '.' + name + ' { color: rgb(9, 9, 9) }';
  const style = (text = '') => Object.assign(document.body.ownerDocument.createElement('style'), { textContent: text });
  const first = document.head.insertBefore(style('@layer early { button { cursor: help } }' + rule('text')), document.head.firstChild);
  document[Symbol('styles')] = { first };
  const speedy = document.head.appendChild(style()).sheet;
  speedy.insertRule(rule('inserted'));
  speedy.insertRule('span { font-weight: 900 }');
  document.head.appendChild(style()).append(rule('later') + 'div { opacity: 0.9 }');
  first.insertAdjacentElement('afterend', style(rule('sibling')));
  document.head.insertAdjacentHTML('beforeend', '<link rel="stylesheet" href="' + bundle.getUrl('linked.css') + '">');
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(rule('adopted') + 'input { padding: 9px }');
  document.adoptedStyleSheets.push(sheet);
  document.fonts.add(new FontFace('Added', 'local(Arial)'));
  document.body.append(document.createElement('aside'));
  document.head.appendChild(style()).remove();`;
const CLASSES = ['text', 'inserted', 'later', 'sibling', 'linked', 'adopted', 'drawn'];

const styled = merge(
  view(
    'styled',
    `<>{${JSON.stringify(CLASSES)}.map((name) => <p key={name} className={name}>{name}</p>)}<button>Own</button>
       <style>{'.drawn { color: rgb(9, 9, 9) } footer, h2 { zoom: 2 }'}</style>
       <i style={{ position: 'fixed', left: 0, bottom: 0, zIndex: 1 }}>Fixed</i>
       {createPortal(<button>Pop-up</button>, document.body)}</>`,
    `import './reset.css'; import { createPortal } from 'react-dom'; ${WAYS}`,
  ),
  { files: { 'renderer/reset.css': RESET, 'linked.css': '.linked { color: rgb(9, 9, 9) } * { word-spacing: 4px }' } },
);

test('styles that code adds work, spare the workbench and other views, and leave with their bundle', async ({
  launch,
}) => {
  const { page, plugins, inMain, errors } = await launchDriven(launch, {
    other: view('other', '<><h2>Other</h2><button>Plain</button></>'),
  });
  await expect(page.getByRole('button', { name: 'Plain' })).toBeVisible();
  await expect(page.getByRole('log')).toBeVisible();
  const contents = () =>
    page.evaluate(() => [
      document.styleSheets.length,
      document.adoptedStyleSheets.length,
      document.fonts.size,
      Object.getOwnPropertySymbols(document).length,
      document.body.children.length,
    ]);
  const look = () =>
    page.evaluate(() => {
      const LOOK =
        /^(font|line-h|letter|word|text-al|color|background|border|padding|margin-top|display|opacity|zoom|vert)/;
      const places =
        '.wb-status *, [data-view="other"] *, [data-view="penumbra.console.view"] .pn-toolbar :not(option)';
      return Array.from(document.querySelectorAll(places), (element) => {
        const style = getComputedStyle(element);
        return [...style].filter((name) => LOOK.test(name)).map((name) => `${name}: ${style.getPropertyValue(name)}`);
      });
    });
  const [before, lookBefore] = [await contents(), await look()];
  expect(lookBefore.length).toBeGreaterThan(20);

  writeBundle(plugins, 'styled', styled);
  writeBundle(plugins, 'wired', merge(view('wired', '<button>Wired</button>'), requiring('styled')));
  for (const name of CLASSES) await expect(page.locator(`p.${name}`)).toHaveCSS('color', 'rgb(9, 9, 9)');
  for (const name of ['Own', 'Pop-up', 'Wired']) {
    const button = page.getByRole('button', { name, exact: true });
    await expect(button).toHaveCSS('padding', '0px');
    await expect(button).toHaveCSS('border-radius', '0px');
    await expect(button).toHaveCSS('cursor', 'help');
  }
  await expect(page.locator('[data-view=styled]')).toHaveCSS('background-color', 'rgb(1, 1, 1)');
  await expect(page.locator('p.text')).toHaveCSS('font-family', 'serif');
  await expect.poll(look).toEqual(lookBefore);
  const corner = await page.evaluate(() => document.elementFromPoint(2, innerHeight - 2)?.textContent);
  expect(corner).toBe('Fixed');
  const owned = await inMain(({ platform }, location) => platform.getOwned(location), join(plugins, 'styled'));
  expect(owned.filter(({ kind }) => kind === 'style sheet')).toHaveLength(7);

  rmSync(join(plugins, 'styled'), { recursive: true });
  // The one more is the statement that keeps the workbench's layer first.
  await expect.poll(contents).toEqual([before[0] + 1, ...before.slice(1)]);
  expect(await errors()).toEqual([]);
});

test('an edited custom element shows its new class, on a new page only if it observes other attributes', async ({
  launch,
}) => {
  const edition = (text: string, attribute = 'a') =>
    view(
      'parts',
      '<my-part a="A" b="B" />',
      `class Part extends HTMLElement {
         static observedAttributes = ['${attribute}'];
         #text = '${text}';
         attributeChangedCallback(name, old, value) { this.textContent = this.#text + value; }
       }
       if (!customElements.get('my-part')) customElements.define('my-part', Part);
       if (new Part().localName !== 'my-part' || customElements.get('my-part') !== Part) throw new Error('Not itself');`,
    );
  const { page, plugins, errors } = await launchDriven(launch, { parts: edition('First') });
  await expect(page.locator('my-part')).toHaveText('FirstA');
  await page.evaluate(() => Object.assign(window, { samePage: true }));
  writeBundle(plugins, 'parts', edition('Second'));
  await expect(page.locator('my-part')).toHaveText('SecondA');
  expect(await page.evaluate(() => 'samePage' in window)).toBe(true);
  writeBundle(plugins, 'parts', edition('Third', 'b'));
  await expect(page.locator('my-part')).toHaveText('ThirdB');
  expect(await errors()).toEqual([]);
});

test('listeners, observers and channels end with their bundle, however its code reaches the page', async ({
  launch,
}) => {
  const code = `
    const heard = (name) => () => window.heard.push(name);
    const page = document.body.ownerDocument, frame = page.defaultView, query = (window.query = matchMedia('print'));
    for (const target of [frame, page, page.documentElement, page.body]) target.addEventListener('probe', heard('event'));
    query.addListener(heard('query'));
    const removed = heard('removed');
    window.addEventListener('probe', removed);
    frame.removeEventListener('probe', removed);
    new MutationObserver(heard('mutation')).observe(page.body, { attributes: true });
    frame.setInterval(() => window.ticks++, 5);
    new BroadcastChannel('probe').onmessage = heard('channel');`;
  const { page, plugins } = await launchDriven(launch, { a: view('a', '<p>Listening</p>', code) });
  const probe = () =>
    page.evaluate(async () => {
      const { heard, query } = Object.assign(window as any, { heard: [], ticks: 0 });
      await new Promise((resolve) => setTimeout(resolve, 50));
      if ((window as any).ticks > 0) heard.push('tick');
      document.body.dispatchEvent(new Event('probe', { bubbles: true }));
      query.dispatchEvent(new Event('change'));
      document.body.toggleAttribute('data-probe');
      // Channels hear a message in the order in which they were made.
      const [last, sender] = [new BroadcastChannel('probe'), new BroadcastChannel('probe')];
      await new Promise((resolve) => [last.addEventListener('message', resolve), sender.postMessage('')]);
      for (const channel of [last, sender]) channel.close();
      return heard;
    });
  await expect(page.getByText('Listening')).toBeVisible();
  await expect.poll(probe).toEqual(['tick', 'event', 'event', 'event', 'event', 'query', 'mutation', 'channel']);
  rmSync(join(plugins, 'a'), { recursive: true });
  await expect.poll(probe).toEqual([]);
});
