import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildIfStale } from '../../scripts/lib/build';
import { apiReport } from '../../scripts/lib/declarations';
import { REPOSITORY } from '../support/bundles';

test('the public API is the one in docs/api-report.md, which "npm run api" brings up to date', async () => {
  buildIfStale();
  await expect(apiReport()).toMatchFileSnapshot(join(REPOSITORY, 'docs', 'api-report.md'));
});
