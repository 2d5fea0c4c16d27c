import type { Command } from './command';
import { printJson } from './inspection/json';
import { drawTree } from './inspection/tree';
import { survey } from './survey';

export const command: Command = {
  usage: '[--json] DIR...',
  summary: 'List bundles, extension points and extensions, without running their code',
  options: { json: { type: 'boolean', help: 'Print them as JSON, with the problems' } },
  examples: ['penumbra inspect plugins', 'penumbra inspect --json plugins examples'],

  async run({ options, positionals }): Promise<number> {
    const result = survey(positionals, { descriptorsOnly: true });
    if (options.json) printJson(result);
    else console.log(drawTree(result));
    return 0;
  },
};
