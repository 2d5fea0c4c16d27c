import { join } from 'node:path';
import { expect, test } from 'vitest';
import { survey } from '../../src/cli/survey';
import { assignKeys, claimsOf } from '../../src/protocol/bindings';
import { REPOSITORY } from '../support/bundles';

// A command of the platform gives its key up to a plug-in without a problem, so `check` cannot find this.
test.each([false, true])('every key that the platform’s bundles ask for is theirs (on a Mac: %s)', (isMac) => {
  const declarations = survey([join(REPOSITORY, 'platform')]).analysis.resolved.flatMap(({ bundle, contribution }) =>
    contribution.extensions
      .filter(({ point }) => /^penumbra\.workbench\.(commands|views)$/.test(point))
      .flatMap(({ elements }) => elements.map((element) => ({ ...element, contributor: bundle.id }))),
  );
  const { granted, refusals } = assignKeys(claimsOf(declarations, isMac), isMac);
  expect(refusals.map(({ message }) => message)).toEqual([]);
  expect(granted.map(({ command }) => command)).toContain('penumbra.editor.text.find');
});
