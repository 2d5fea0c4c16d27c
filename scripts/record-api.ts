/** Records the platform's API as released. It reads this checkout, or the one that is named. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { INSTALLATION } from '../src/kernel/installation';
import { readPlatformApi } from './lib/platform-api';

void readPlatformApi(process.argv[2] ?? INSTALLATION).then((api) => {
  writeFileSync(join(INSTALLATION, 'test', 'released', 'api.json'), `${JSON.stringify(api, null, 2)}\n`);
});
