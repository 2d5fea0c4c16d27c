import type { Command, Commands } from './command';
import { paint } from './terminal';

type Row = readonly [term: string, meaning: string];

const HELP: Row = ['-h, --help', 'Show this help'];

export async function overview(commands: Commands, stream: NodeJS.WriteStream = process.stdout): Promise<string> {
  const loaded = await Promise.all([...commands].map(async ([name, load]) => ({ name, ...(await load()).command })));
  return page('Penumbra runs plug-ins, and helps to write and ship them.', stream, {
    Usage: ['penumbra COMMAND [OPTIONS]', 'penumbra COMMAND --help'],
    Commands: table(loaded.map(({ name, summary }) => [name, summary])),
    Options: table([HELP, ['-v, --version', 'Show the version']]),
    Examples: loaded.flatMap(({ examples }) => examples.slice(0, 1)),
  });
}

export function commandHelp(name: string, command: Command): string {
  const options = Object.entries(command.options).map(([option, { short, value, help }]): Row => [
    [short && `-${short},`, `--${option}`, value].filter(Boolean).join(' '),
    help,
  ]);
  return page(command.summary, process.stdout, {
    Usage: [`penumbra ${name} ${command.usage}`],
    Options: table([...options, HELP]),
    Examples: command.examples,
  });
}

function page(opening: string, stream: NodeJS.WriteStream, sections: Record<string, readonly string[]>): string {
  const blocks = Object.entries(sections).map(([title, lines]) =>
    [paint('bold', `${title}:`, stream), ...lines].join('\n  '),
  );
  return [opening, ...blocks].join('\n\n');
}

function table(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `${term.padEnd(width)}  ${meaning}`);
}
