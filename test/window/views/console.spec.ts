import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, writeBundle } from '../../support/bundles';
import { action } from '../../support/specs';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchViews } from './views';

async function launchConsole(launch, plugins?: string) {
  const driven = await launchViews(launch, plugins);
  const { page, inMain, app, button } = driven;
  const output = page.getByRole('log');
  return {
    ...driven,
    output,
    lines: output.locator('.console-line'),
    line: (text: string) => output.getByText(text, { exact: true }),
    filter: page.getByRole('searchbox', { name: 'Filter lines' }),
    print: (from: number, to: number) =>
      inMain(
        ({ consoles }, [first, last]) => {
          for (let n = first; n <= last; n++) consoles.get('Numbers').println(`line ${n}`);
        },
        [from, to],
      ),
    /** Answers the system's dialog, which cannot be driven, and gives what was saved. */
    save: async () => {
      const filePath = join(tempFolder(), 'saved.log');
      await app.evaluate(({ dialog }, path) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
      }, filePath);
      await button('Save to file').click();
      await expect(() => expect(readFileSync(filePath, 'utf8').at(-1)).toBe('\n')).toPass();
      return readFileSync(filePath, 'utf8');
    },
  };
}

/** Launches with an empty Console. `printSamples` fills it with three lines, of two bundles and both streams. */
async function launchSamples(launch) {
  const plugins = tempFolder();
  writeBundle(plugins, 'test.other', action('test.other.print', `console.log('<img src=x> &amp;');`));
  const driven = await launchConsole(launch, plugins);
  const { page, inMain, run, lines } = driven;
  await expect(page.getByText('No output yet.')).toBeVisible();
  const printSamples = async () => {
    await inMain(({ consoles }) => {
      consoles.get('Build').println('step 1 \x1b[1;32mpassed\x1b[0m');
      consoles.get('Build').error('step 22 failed');
    });
    await run('test.other.print');
    await expect(lines).toHaveText(['step 1 passed', 'step 22 failed', '<img src=x> &amp;']);
  };
  return { ...driven, printSamples };
}

test('lines show their bundle, time and colours, and are filtered, saved and copied', async ({ launch }) => {
  const driven = await launchSamples(launch);
  const { page, inMain, output, lines, line, filter, button, save, clipboard, printSamples } = driven;
  await expectAccessible(page);
  await printSamples();

  await test.step('each line names its bundle, and its time on request', async () => {
    await expect(lines.first().getByTitle('driver, output stream of Build')).toBeVisible();
    await expect(lines.last().getByTitle('test.other, output stream of test.other')).toBeVisible();
    const timestamp = lines.first().locator('.console-timestamp');
    await expect(timestamp).toBeHidden();
    await button('Show timestamps').click();
    await expect(timestamp).toBeVisible();
    await expect(timestamp).toHaveAttribute('data-label', /^\d\d:\d\d:\d\d\.\d{3}$/);
    await button('Show bundles').click();
    await expect(lines.first().locator('.console-bundle')).toBeHidden();
  });

  await test.step('colours are drawn', async () => {
    await expect(line('passed')).toHaveCSS('font-weight', '700');
    await expect(line('passed')).toHaveCSS('color', /^oklch\(\S+ \S+ 142/);
  });

  await test.step('the filter takes text or an expression, and highlights', async () => {
    await output.press('ControlOrMeta+f');
    await page.keyboard.type('1 PASS');
    await expect(lines).toHaveText(['step 1 passed']);
    await expect(output.locator('mark')).toHaveText(['1 ', 'pass']);
    await filter.fill('\\d+');
    await expect(page.getByText('No line matches the filter.')).toBeVisible();
    await button('Regular expression').press('Space');
    await expect(output.locator('mark')).toHaveText(['1', '22']);
    await expect(page.getByText('Showing 2 of 3 lines.')).toBeVisible();
    await expectAccessible(page);
    expect(await save()).toMatch(/^[\d:.]{12} step 1 passed\n[\d:.]{12} step 22 failed\n$/);
    await button('Copy').click();
    await expect.poll(clipboard).toBe('step 1 passed\nstep 22 failed');
    await filter.fill('(');
    await expect(page.getByRole('alert').filter({ hasText: 'Unterminated group' })).toBeVisible();
    await expect(lines).toHaveCount(3);
    await filter.press('Escape');
    await expect(filter).toHaveValue('');
  });

  await test.step('an expression that would never end is given up', async () => {
    await inMain(({ consoles }) => consoles.get('Build').println(`${'a'.repeat(80)}!`));
    await filter.fill('^(a+)+$');
    await expect(page.getByText('This expression takes too long')).toBeVisible();
    await filter.fill('a!$');
    await expect(lines).toHaveCount(1);
  });
});

test('consoles and streams are shown together or apart, in colours that can be read', async ({ launch }) => {
  const { page, inMain, lines, button, printSamples } = await launchSamples(launch);
  await printSamples();

  await test.step('one console or one stream is shown and cleared alone', async () => {
    await page.getByLabel('Stream to show').selectOption('Errors');
    await expect(lines).toHaveText(['step 22 failed']);
    await page.getByLabel('Stream to show').selectOption('All streams');
    await page.getByLabel('Console to show').selectOption('Build');
    await expect(lines).toHaveCount(2);
    await button('Clear console').click();
    await expect(lines).toHaveCount(0);
    await page.getByLabel('Console to show').selectOption('All consoles');
    await expect(lines).toHaveText(['<img src=x> &amp;']);
  });

  await test.step('every colour can be read on every other, in both themes', async () => {
    await inMain(({ consoles }) => {
      for (const back of [49, 40, 41, 42, 43, 44, 45, 46, 47]) {
        const fronts = [39, 30, 31, 32, 33, 34, 35, 36, 37, 90, 91, 92, 93, 94, 95, 96, 97];
        consoles.get('Colours').println(fronts.map((front) => `\x1b[${front};${back}m${front} `).join(''));
      }
    });
    await expect(lines).toHaveCount(10);
    await expectAccessible(page);
  });
});

test('the Console follows the tail until the user scrolls up, and copies what is out of sight', async ({ launch }) => {
  const { page, show, output, lines, line, print, button, clipboard } = await launchConsole(launch);
  const height = () => output.evaluate((element) => element.scrollHeight);
  const printAndWait = async (from, to) => {
    const before = await height();
    await print(from, to);
    await expect.poll(height).toBeGreaterThan(before);
  };
  await print(1, 500);
  await expect(line('line 500')).toBeInViewport();
  expect(await lines.count()).toBeLessThan(100);

  await test.step('the wheel stops it, and End resumes', async () => {
    await output.hover();
    await page.mouse.wheel(0, -100_000);
    await expect(line('line 1')).toBeInViewport();
    await printAndWait(501, 600);
    await expect(line('line 1')).toBeInViewport();
    await output.press('End');
    await expect(button('Follow output')).toBeHidden();
    await print(601, 700);
    await expect(line('line 700')).toBeInViewport();
  });

  await test.step('scroll lock holds the place, also behind another tab and while old lines are dropped', async () => {
    await button('Scroll lock').click();
    await printAndWait(701, 19_000);
    await expect(line('line 700')).toBeInViewport();
    await show('penumbra.plugins.view');
    await expect(output).toBeHidden();
    await show('penumbra.console.view');
    await expect(line('line 700')).toBeInViewport();
    const place = await line('line 690').boundingBox();
    await print(19_001, 20_300);
    await expect(page.getByText('Dropped 300 older lines')).toBeVisible();
    await expect.poll(() => line('line 690').boundingBox()).toEqual(place);
    await button('Follow output').click();
    await expect(line('line 20300')).toBeInViewport();
  });

  await test.step('a selection may span lines that are not in the page', async () => {
    await line('line 20300').click({ position: { x: 1, y: 9 } });
    await output.press('Home');
    await line('line 301').click({ position: { x: 36, y: 9 }, modifiers: ['Shift'] });
    await page.keyboard.press('ControlOrMeta+c');
    const numbered = Array.from({ length: 20_000 }, (_, index) => `line ${301 + index}`).join('\n');
    await expect
      .poll(async () => (await clipboard()) === numbered.slice('line '.length, -'line 20300'.length))
      .toBe(true);
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.press('ControlOrMeta+c');
    await expect.poll(async () => (await clipboard()) === numbered).toBe(true);
  });
});

test('the Console shows the right lines after it is reopened, and after a change of wrapping', async ({ launch }) => {
  const { page, inMain, show, output, line, print, button } = await launchConsole(launch);
  await print(2, 500);
  await expect(line('line 500')).toBeInViewport();

  await test.step('it collects while it is closed', async () => {
    await page.getByRole('tab', { name: 'Console' }).click({ button: 'middle' });
    await expect(page.getByRole('tab', { name: 'Console' })).toHaveCount(0);
    await print(1, 1);
    await show('penumbra.console.view');
    await expect(line('line 1')).toBeInViewport();
  });

  await test.step('among lines of many heights, the place survives a change of wrapping', async () => {
    await button('Clear console').click();
    await inMain(({ consoles }) => {
      for (let n = 1; n <= 900; n++) consoles.get('Prose').println(`<${n}> ${'word '.repeat((n * 37) % 90)}`);
    });
    await expect(output.getByText('<900>')).toBeInViewport();
    await output.press('Home');
    await expect(output.getByText('<1>')).toBeInViewport();
    await button('Wrap lines').click();
    await expect(output).toHaveAttribute('data-wrap', 'false');
    await output.evaluate((element) => element.scrollTo(0, 4 + 18 * 399.5));
    for (const wrap of ['true', 'false']) {
      await expect(output.getByText('<400>')).toBeInViewport();
      await button('Wrap lines').click();
      await expect(output).toHaveAttribute('data-wrap', wrap);
    }
    await expect(output.getByText('<400>')).toBeInViewport();
  });
});

test('a line of 5 MB and a flood of a million lines leave the window usable', async ({ launch }) => {
  const { page, inMain, show, output, lines, line, filter, button, save } = await launchConsole(launch);

  await test.step('the long line is cut on screen, and whole for the filter and the file', async () => {
    await inMain(({ consoles }) => consoles.get('Big').println(`${'0123456789'.repeat(500_000)}needle`));
    const text = output.locator('.console-text');
    await expect(text).toHaveAttribute('data-after', /4,995,006 more/);
    const overflows = () => output.evaluate((element) => element.scrollWidth > element.clientWidth);
    expect(await overflows()).toBe(false);
    await button('Wrap lines').click();
    await expect.poll(overflows).toBe(true);
    await button('Wrap lines').click();
    await filter.fill('needle');
    await expect(output.locator('mark')).toBeInViewport();
    await filter.clear();
    expect((await save()).length).toBe(5_000_007);
  });

  await test.step('a second one passes the limit on characters', async () => {
    await inMain(({ consoles }) => consoles.get('Big').println('x'.repeat(5_000_000)));
    await expect(page.getByText('Dropped 1 older line (5,000,006 characters)')).toBeVisible();
    await button('Clear console').click();
    await expect(page.getByText('Dropped')).toBeHidden();
  });

  await test.step('Cancel stops a job that would flood for ever', async () => {
    await show('penumbra.progress.view');
    await inMain(({ consoles, Job }) => {
      new Job('Flood', async (monitor) => {
        let written = 0;
        try {
          for (;;) {
            consoles.get('Flood').println(`line ${++written}`);
            if (written % 100 === 0) await monitor.checkpoint();
          }
        } finally {
          consoles.get('Flood').println('stopped');
        }
      }).schedule();
    });
    await expect(page.getByText(/Dropped \d+,\d{3},\d{3} older lines/)).toBeVisible({ timeout: 90_000 });
    await expect(button('Follow output')).toBeHidden();
    await button('Cancel Flood').click();
    await expect(line('stopped')).toBeInViewport();
    expect(await lines.count()).toBeLessThan(100);
  });
});
