import type { Problem } from '../api';
import { checkSource } from '../kernel/compiler/check';
import { Compiler } from '../kernel/compiler/compiler';
import { inScratchFolder } from '../kernel/disk/scratch';
import { formatProblem } from '../kernel/format-problem';
import { count } from '../util/text';
import type { Command } from './command';
import { checkPortability } from './portability';
import { inReadingOrder, type Survey, survey, type SurveyOptions } from './survey';
import { TARGET_OPTION, targetIn } from './target';
import { hasColours, withProgressIfSlow } from './terminal';
import { checkTexts } from './translation/check';

export const command: Command = {
  usage: '[--json] [--descriptors-only] [--target APP] DIR...',
  summary: 'Report the problems of bundles, without running their code',
  options: {
    json: { type: 'boolean', help: 'Print the problems as JSON' },
    'descriptors-only': { type: 'boolean', help: 'Do not look for classes, packages and resources, or compile code' },
    ...TARGET_OPTION,
  },
  examples: ['penumbra check plugins', 'penumbra check --json plugins/com.acme.core plugins/com.acme.ui'],

  async run({ options, positionals }): Promise<number> {
    const { problems, readings } = await checkFolders(positionals, {
      descriptorsOnly: options['descriptors-only'] === true,
      target: targetIn(options),
    });
    const errors = problems.filter(({ severity }) => severity === 'error').length;
    if (options.json) console.log(JSON.stringify({ problems }, null, 2));
    else {
      const colour = hasColours(process.stdout);
      const found =
        problems.length > 0
          ? `${count(errors, 'error')} and ${count(problems.length - errors, 'warning')}`
          : 'No problems';
      console.log(
        [
          ...problems.map((problem) => formatProblem(problem, colour)),
          `${found} in ${count(readings.length, 'bundle')}.`,
        ].join('\n\n'),
      );
    }
    return errors > 0 ? 1 : 0;
  },
};

/** Reads, resolves, validates and compiles. Each path is a plug-ins folder or a single bundle. */
export async function checkFolders(paths: readonly string[], options: SurveyOptions = {}): Promise<Survey> {
  const result = survey(paths, options);
  const inCode = await withProgressIfSlow('Compiling', () => checkCode(result));
  const inTexts = options.descriptorsOnly ? [] : checkTexts(result.analysis, result.bundles);
  const elsewhere = options.descriptorsOnly ? [] : result.bundles.flatMap(checkPortability);
  return { ...result, problems: inReadingOrder([...result.problems, ...inCode, ...inTexts, ...elsewhere]) };
}

/** Without a `compiler`, the compiled code is thrown away afterwards. */
export async function checkCode(result: Survey, compiler?: Compiler): Promise<Problem[]> {
  const { analysis, bundles } = result;
  const withCode = bundles.filter((bundle) => analysis.entryPointsOf(bundle).length > 0);
  if (withCode.length === 0) return [];
  if (!compiler) return inScratchFolder((cache) => checkCode(result, new Compiler(cache)));
  const problems: Problem[][] = [];
  for (const bundle of withCode) {
    const checks = analysis
      .entryPointsOf(bundle)
      .map((entryPoint) => checkSource(compiler, analysis, bundle, entryPoint));
    problems.push(...(await Promise.all(checks)));
  }
  return problems.flat();
}
