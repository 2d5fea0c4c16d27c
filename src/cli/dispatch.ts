import { parseArgs } from 'node:util';
import { version } from '../../package.json';
import { messageOf, stackOf } from '../util/errors';
import { withSuggestion } from '../util/suggest';
import { type Call, type Command, CommandError, type Commands, UsageError } from './command';
import { commandHelp, overview } from './help';
import { paint } from './terminal';

/** Carries out one command line, and gives its exit code. */
export async function dispatch(commands: Commands, args: readonly string[]): Promise<number> {
  const [name = '', ...rest] = args;
  try {
    if (name === '--version' || name === '-v') return print(version);
    if (name === 'help' || isHelp(name)) {
      const topic = rest.find((word) => !isHelp(word));
      return print(topic ? commandHelp(topic, await load(commands, topic)) : await overview(commands));
    }
    if (args.length === 0) {
      console.error(await overview(commands, process.stderr));
      return 2;
    }
    const command = await load(commands, name);
    const call = parse(command, rest);
    return call.options.help ? print(commandHelp(name, command)) : await command.run(call);
  } catch (error) {
    return explain(error, commands.has(name) ? `penumbra ${name}` : 'penumbra');
  }
}

function isHelp(word: string): boolean {
  return word === '--help' || word === '-h';
}

function print(text: string): number {
  console.log(text);
  return 0;
}

async function load(commands: Commands, name: string): Promise<Command> {
  const loader = commands.get(name);
  if (loader) return (await loader()).command;
  const known = [...commands.keys(), '--help', '--version'];
  throw new UsageError(withSuggestion(`There is no command "${name}".`, name, known));
}

function parse(command: Command, args: string[]): Call {
  const options: Command['options'] = { ...command.options, help: { type: 'boolean', short: 'h', help: '' } };
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(options, token.name)) {
      const known = Object.keys(options).map((name) => `--${name}`);
      throw new UsageError(withSuggestion(`There is no option ${token.rawName}.`, `--${token.name}`, known));
    }
    if (options[token.name]?.type === 'string' && !token.value) throw new UsageError(`${token.rawName} needs a value.`);
  }
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { options: values, positionals };
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function explain(error: unknown, caller: string): number {
  const label = paint('red', `${caller}:`, process.stderr);
  if (error instanceof UsageError) {
    console.error(`${label} ${error.message}\nSee "${caller} --help".`);
    return 2;
  }
  // A system error's message names the call and the path, which is enough. Any other error is a defect, so its stack is
  // printed.
  const explained = error instanceof CommandError || (error instanceof Error && 'syscall' in error);
  console.error(`${label} ${explained ? error.message : (stackOf(error) ?? messageOf(error))}`);
  return 1;
}
