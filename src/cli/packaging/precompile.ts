import { join } from 'node:path';
import type { Problem } from '../../api';
import { Compiler } from '../../kernel/compiler/compiler';
import { writePrecompiled } from '../../kernel/compiler/precompiled';
import { LIBRARIES } from '../../kernel/compiler/program';
import { checkCode } from '../check';
import { inReadingOrder, survey } from '../survey';

/**
 * Compiles a staged app using only the app's own files, and stores the results in the app. The returned problems show
 * anything that is needed but was not shipped. `cache` is a folder beside the app.
 */
export async function precompile(app: string, cache: string): Promise<Problem[]> {
  const target = { platform: join(app, 'platform'), bundles: join(app, 'bundles') };
  const staged = survey([target.bundles], { target });
  const bundles = staged.analysis.resolved.flatMap(({ bundle, fragments }) => [bundle, ...fragments]);
  const compiler = new Compiler(cache, app);
  const inCode = await checkCode({ ...staged, bundles }, compiler);
  const places = { app, cache: join(cache, 'code') };
  for (const { path, side, result } of bundles.flatMap(({ files }) => compiler.requestsOf(files))) {
    const compiled = await result;
    if (!compiled.ok) continue;
    const { program, libraries } = compiled;
    const { root } = program;
    if (path !== LIBRARIES) writePrecompiled(places, { root, path, side }, program);
    if (libraries) writePrecompiled(places, { root, path: LIBRARIES, side }, libraries);
  }
  return inReadingOrder([...staged.problems, ...inCode]);
}
