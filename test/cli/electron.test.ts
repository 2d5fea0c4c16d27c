/** How `penumbra run` finds and starts Electron. Small scripts stand where a binary would, to report their call. */
import { chmodSync, mkdirSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FALLBACK, hasFallback } from '../../src/cli/electron/fallback';
import { fetchFallback } from '../../src/cli/electron/fetch-fallback';
import { installPackages } from '../../src/cli/electron/system';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { runCli, startCli } from '../support/cli';
import { NO_PROXIES, serveProxy, serveReleases } from '../support/mirror';

function script(folder: string, name: string, body: string) {
  writeFiles(folder, { [name]: `#!/bin/sh\n${body}\n` });
  chmodSync(join(folder, name), 0o755);
  return join(folder, name);
}

function run(env: NodeJS.ProcessEnv, args: string[] = [], cwd = tempFolder()) {
  mkdirSync(join(cwd, 'mine'), { recursive: true });
  return runCli(['run', '--plugins', 'mine', ...args], { cwd, env: { DISPLAY: ':0', ...env } });
}

/** A local mirror of Electron's releases, with empty caches. Only the fallback is there already. */
async function mirror({ reachable }: { reachable: boolean }) {
  const { url, requests } = await serveReleases({ reachable });
  const home = tempFolder();
  const cache = join(home, 'penumbra-rcp');
  script(cache, `fallback-${FALLBACK.version}-1/electron`, 'echo fallback');
  const env = {
    ...NO_PROXIES,
    PENUMBRA_ELECTRON: undefined,
    XDG_CACHE_HOME: home,
    ELECTRON_MIRROR: url,
    electron_use_remote_checksums: '1',
  };
  return { env, requests, cache };
}

describe.runIf(hasFallback())('on Linux', () => {
  test('Electron gets absolute folders and the flags after --, and its exit code is passed on', async () => {
    const cwd = tempFolder();
    const env = { PENUMBRA_ELECTRON: script(cwd, 'electron', `printf '%s\\n' "$@"; exit 7`) };
    const { code, stdout } = await run(env, ['--plugins', 'a b', '--data', 'd', '--safe-mode', '--', '--lang=de'], cwd);
    expect(code).toBe(7);
    expect(stdout.trim().split('\n')).toEqual([
      REPOSITORY,
      `--plugins=${cwd}/mine`,
      `--plugins=${cwd}/a b`,
      `--data=${cwd}/d`,
      '--safe-mode',
      '--lang=de',
      ...(process.getuid!() === 0 ? ['--no-sandbox'] : []),
    ]);
  });

  test('an Electron that dies of a signal gives the exit code that a shell would', async () => {
    const folder = dirname(script(tempFolder(), 'electron', 'kill -KILL $$'));
    expect((await run({ PENUMBRA_ELECTRON: folder })).code).toBe(137);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('%s asks Electron to quit, and waits for it', async (signal) => {
    const body = `trap 'echo asked; exit 0' TERM; echo up; while :; do sleep 0.05; done`;
    const env = { DISPLAY: ':0', PENUMBRA_ELECTRON: script(tempFolder(), 'electron', body) };
    const cli = startCli(['run', '--plugins', 'mine'], { env });
    await cli.waitFor(/^up$/m);
    expect(await cli.stop(signal)).toMatchObject({ code: 0, stdout: 'up\nasked\n' });
  });

  test('a path without an Electron is refused, with the values that are allowed', async () => {
    const { code, stderr } = await run({ PENUMBRA_ELECTRON: 'offical' });
    expect(code).toBe(1);
    expect(stderr).toMatch(/PENUMBRA_ELECTRON is "offical".*"official", "fallback"/);
  });

  test("the official binary comes through Electron's own installer, once, into the cache", async () => {
    const { env, requests } = await mirror({ reachable: true });
    const before = readdirSync(join(REPOSITORY, 'node_modules', 'electron'));
    expect(await run(env)).toMatchObject({ code: 0, stdout: 'official\n' });
    requests.length = 0;
    expect(await run(env)).toMatchObject({ code: 0, stdout: 'official\n', stderr: '' });
    expect(requests).toEqual([]);
    expect(readdirSync(join(REPOSITORY, 'node_modules', 'electron'))).toEqual(before);
  });

  test("a download that does not match Electron's published checksum is not run", async () => {
    const { env } = await mirror({ reachable: true });
    const outcome = await run({ ...env, PENUMBRA_ELECTRON: 'official', electron_use_remote_checksums: undefined });
    expect(outcome).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('checksum') });
  });

  test('a failed download falls back with a notice, and is tried again only after a week', async () => {
    const { env, requests, cache } = await mirror({ reachable: false });
    const { stdout, stderr } = await run(env);
    expect(stdout).toBe('fallback\n');
    for (const words of ['403', FALLBACK.source, 'old build, for development and tests only']) {
      expect(stderr).toContain(words);
    }

    requests.length = 0;
    expect(await run(env)).toMatchObject({ stdout: 'fallback\n', stderr: expect.stringContaining(FALLBACK.source) });
    expect(requests).toEqual([]);

    const longAgo = new Date(Date.now() - 8 * 86_400_000);
    for (const name of readdirSync(cache)) utimesSync(join(cache, name), longAgo, longAgo);
    await run(env);
    expect(requests).not.toEqual([]);
  });

  test('a failed download gives its cause and a remedy, and is tried again at once through a proxy', async () => {
    const { env } = await mirror({ reachable: true });
    const { host, targets } = await serveProxy(env.ELECTRON_MIRROR);
    const refused = await run({ ...env, ELECTRON_MIRROR: `https://${host}/`, HTTPS_PROXY: `user:wrong@${host}` });
    expect(refused.stderr).toMatch(/could not be downloaded \(.*407.*\nCheck the proxy in HTTPS_PROXY.*login/);
    expect([refused.stdout, refused.stderr.includes('wrong'), targets]).toEqual(['fallback\n', false, [host]]);
    expect(await run({ ...env, http_proxy: `http://user:secret@${host}` })).toMatchObject({ stdout: 'official\n' });
    expect(targets).toContain(new URL(env.ELECTRON_MIRROR).host);
  });

  test('a sandbox that cannot start gets the command that mends it, and any other crash does not', async () => {
    const dying = (complaint: string) => script(tempFolder(), 'electron', `echo '${complaint}' >&2; kill -TRAP $$`);
    const electron = dying('FATAL: The SUID sandbox helper binary was found, but is not configured correctly.');
    const { code, stderr } = await run({ PENUMBRA_ELECTRON: electron });
    expect([code, stderr]).toEqual([
      133,
      expect.stringContaining(`sudo chmod 4755 '${dirname(electron)}/chrome-sandbox'`),
    ]);
    expect((await run({ PENUMBRA_ELECTRON: dying('FATAL: Out of memory') })).stderr).not.toContain('sudo');
  });

  test('"official" never falls back, and "fallback" never downloads', async () => {
    const { env, requests } = await mirror({ reachable: false });
    expect(await run({ ...env, PENUMBRA_ELECTRON: 'fallback' })).toMatchObject({ code: 0, stdout: 'fallback\n' });
    expect(requests).toEqual([]);
    expect(await run({ ...env, PENUMBRA_ELECTRON: 'official' })).toMatchObject({ code: 1, stdout: '' });
  });

  test('a fallback package that does not match the pinned hash is not unpacked', async () => {
    const source = writeFiles(tempFolder(), { 'package.json': '{ "name": "other", "version": "1.0.0" }' });
    const scratch = tempFolder();
    await expect(fetchFallback({ ...FALLBACK, source }, scratch)).rejects.toThrow('does not match its pinned hash');
    expect(readdirSync(scratch)).toEqual(['other-1.0.0.tgz']);
  });

  test('missing libraries are installed for root and named, with the command, for anyone else', async () => {
    const tools = tempFolder();
    const done = `test -e ${tools}/installed`;
    script(tools, 'ldd', `${done} || echo '  libnss3.so => not found'`);
    script(tools, 'apt-get', `echo "$@" >> ${tools}/installed`);
    const runAs = (uid: number) => {
      writeFiles(tools, { 'user.cjs': `process.getuid = () => ${uid};` });
      return run({
        PENUMBRA_ELECTRON: script(tools, 'electron', `${done} || exit 127; echo started`),
        PATH: `${tools}:${process.env.PATH}`,
        NODE_OPTIONS: `--require ${tools}/user.cjs`,
      });
    };

    const { code, stderr } = await runAs(1000);
    expect(code).toBe(1);
    expect(stderr).toMatch(/missing: libnss3\.so.*sudo apt-get satisfy .*libnss3/s);

    expect(await runAs(0)).toMatchObject({ code: 0, stdout: 'started\n' });
    expect(readFileSync(join(tools, 'installed'), 'utf8')).toMatch(/^update\nsatisfy -y .*libnss3/);
  });

  test('without apt, even root is told what to install', async () => {
    vi.stubEnv('PATH', tempFolder());
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(installPackages('xvfb', 'No Xvfb.')).rejects.toThrow(/No Xvfb\..*package manager.*'xvfb'/s);
  });
});
