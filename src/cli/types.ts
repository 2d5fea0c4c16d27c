import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { decodeText } from '../kernel/descriptors/text';
import { printable } from '../kernel/format-problem';
import { isInside } from '../kernel/paths';
import { count } from '../util/text';
import { type Command, CommandError } from './command';
import { DROP_FOLDER, GENERATED } from './folders';
import { type Survey, survey } from './survey';
import { TARGET_OPTION, targetIn } from './target';
import { notice } from './terminal';
import { BaseTypes } from './typing/based-on';
import { checkContributions } from './typing/contributions';
import { declareMessages } from './typing/messages';
import { declarePoints } from './typing/points';
import { ASSETS, describeProject, wiredPackages } from './typing/project';
import { Output } from './typing/source';

const BASE_PROJECT = `./${GENERATED}/tsconfig.json`;

export const command: Command = {
  usage: '[DIR...] [--target APP]',
  summary: 'Generate TypeScript from the schemas and the wiring, for editors and tsc',
  options: TARGET_OPTION,
  examples: ['penumbra types', 'penumbra types plugins ../more && tsc -p ../more'],

  async run({ options, positionals }): Promise<number> {
    const paths = positionals.length > 0 ? positionals : [DROP_FOLDER];
    const result = survey(paths, { descriptorsOnly: true, target: targetIn(options) });
    for (const { location, bundle, malformed, problems } of result.readings) {
      const reason = bundle && !malformed ? result.analysis.whyUnresolved(bundle) : problems[0]?.message;
      if (reason) notice(printable(`The types of ${location} are incomplete. ${reason}`));
    }
    const folders = paths.filter((path) => statSync(path).isDirectory());
    const readOnly = folders.filter((folder) => !isWritable(folder));
    if (folders.length > 0 && readOnly.length === folders.length) {
      throw new CommandError(`You may not write to ${folders[0]}. To use an installed app's bundles, give --target.`);
    }
    for (const folder of folders) {
      if (readOnly.includes(folder)) notice(`You may not write to ${folder}, so it was only read.`);
      else writeTypes(folder, result);
    }
    return 0;
  },
};

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function writeTypes(folder: string, { analysis }: Survey): void {
  const output = new Output(join(realpathSync(folder), GENERATED));
  output.forgetArchives();
  const bundles = analysis.resolved.filter(({ bundle, fragments }) =>
    [bundle, ...fragments].some(({ location }) => isInside(resolve(folder), resolve(location))),
  );
  const baseTypes = new BaseTypes(analysis, output);
  const packages = wiredPackages(bundles, analysis, output);
  const sources = {
    'assets.d.ts': ASSETS,
    // TypeScript would skip the errors in a declaration file, so these are written as ordinary modules.
    'points.ts': declarePoints(analysis, baseTypes),
    'messages.ts': declareMessages(bundles, analysis),
    'contributions.ts': checkContributions(bundles, analysis, baseTypes, output),
  };
  const project = describeProject(packages, Object.keys(sources), output);
  mkdirSync(output.folder, { recursive: true });
  for (const [name, text] of Object.entries({ ...sources, 'tsconfig.json': project, '.gitignore': '*\n' })) {
    writeFileSync(join(output.folder, name), text);
  }
  adoptProject(join(folder, 'tsconfig.json'));

  if (baseTypes.unknown.size > 0) {
    const names = [...baseTypes.unknown];
    const more = names.length > 3 ? ` and ${names.length - 3} more` : '';
    notice(printable(`No file is found for basedOn ${names.slice(0, 3).join(', ')}${more}. The type is "unknown".`));
  }
  for (const name of packages.contested) {
    notice(
      `The bundles in ${folder} get ${name} from different files. Name a bundle as a DIR to give it its own types.`,
    );
  }
  console.log(`Wrote the types for ${count(bundles.length, 'bundle')} to ${join(folder, GENERATED)}.`);
}

/**
 * Editors look for a tsconfig.json in the folders above a source file. An existing tsconfig.json is the user's, and is
 * kept.
 */
function adoptProject(file: string): void {
  if (!existsSync(file)) writeFileSync(file, `{ "extends": "${BASE_PROJECT}" }\n`);
  else if (!decodeText(readFileSync(file)).includes(`${GENERATED}/tsconfig`)) {
    notice(`${file} was left as it is. For the types to count, add "extends": "${BASE_PROJECT}" to it.`);
  }
}
