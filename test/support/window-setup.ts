import { buildIfStale } from '../../scripts/lib/build';
import { ensureDisplayServer } from '../../src/testing/display';
import { readyElectron } from '../../src/cli/electron/launch';

/** Gives the window tests a build, an Electron and a way to a display, or fails them all with the reason. */
export default async function setUp() {
  buildIfStale();
  process.env.TEST_ELECTRON = process.env.PENUMBRA_ELECTRON = await readyElectron();
  await ensureDisplayServer();
}
