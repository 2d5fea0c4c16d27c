import type { ElementData, ExtensionData, PointData } from '../common/contribution';
import { compareText } from '../kernel/descriptors/source-text';
import { printable } from '../kernel/format-problem';
import type { Command } from './command';
import { count, inReadingOrder, type Survey, survey } from './survey';
import { paint } from './terminal';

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

interface Branch {
  readonly text: string;
  readonly branches?: readonly Branch[];
}

function printJson({ bundles, analysis, problems }: Survey): void {
  const asked = new Set(bundles);
  const shares = analysis.resolved
    .filter(({ bundle, fragments }) => asked.has(bundle) || fragments.length > 0)
    .sort((a, b) => compareText(a.bundle.id, b.bundle.id));
  const present = pointIds(analysis);
  const list = <Item>(name: string, items: readonly Item[], shape: (item: Item) => object, end: string): void => {
    let chunk = `${JSON.stringify(name)}: [`;
    for (const [index, item] of items.entries()) {
      chunk += `${index > 0 ? ',' : ''}\n  ${JSON.stringify(shape(item))}`;
      if (chunk.length < 65_536) continue;
      process.stdout.write(chunk);
      chunk = '';
    }
    process.stdout.write(`${chunk}\n]${end}\n`);
  };
  const points = shares.flatMap(({ bundle, declared }) =>
    declared.points.map((point) => ({ ...point, contributor: bundle.id })),
  );
  const extensions = shares.flatMap(({ bundle, declared }) =>
    declared.extensions
      .filter(({ point }) => present.has(point))
      .map((extension) => ({ extension, contributor: bundle.id })),
  );
  process.stdout.write('{');
  list(
    'bundles',
    bundles,
    (bundle) => {
      const reason = analysis.whyUnresolved(bundle);
      return {
        id: bundle.id,
        version: bundle.version,
        resolved: reason === undefined,
        reason,
        name: bundle.name,
        location: bundle.location,
      };
    },
    ',',
  );
  list('extensionPoints', points, (point) => point, ',');
  list(
    'extensions',
    extensions,
    ({ extension: { point, id, label, elements }, contributor }) => ({
      point,
      id,
      label,
      contributor,
      elements: elements.map(plainElement),
    }),
    ',',
  );
  list('problems', inReadingOrder(problems), (problem) => problem, '}');
}

function pointIds({ resolved }: Survey['analysis']): Set<string> {
  return new Set(resolved.flatMap(({ declared }) => declared.points.map(({ id }) => id)));
}

function plainElement({ name, attributes, value, children }: ElementData): object {
  return { name, attributes, value, children: children.length > 0 ? children.map(plainElement) : children };
}

function drawTree({ readings, analysis, problems }: Survey): string {
  const present = pointIds(analysis);
  const resolved = new Map(analysis.resolved.map((one) => [one.bundle, one]));
  const lines = readings.flatMap(({ location, bundle, problems: [first] }) => {
    if (!bundle)
      return [
        `${paint('bold', printable(location))} ${paint('red', 'invalid')}`,
        ...draw([{ text: first?.message ?? '' }]),
        '',
      ];
    const reason = analysis.whyUnresolved(bundle);
    const { points = [], extensions = [] } = resolved.get(bundle)?.declared ?? {};
    const requirements = analysis.requirementsOf(bundle).map(({ kind, name, range, optional, satisfied }) => ({
      text: [
        { bundle: 'requires', package: 'imports', host: 'fragment of' }[kind],
        name,
        range !== '0.0.0' && range,
        optional && '(optional)',
        !satisfied && '(not met)',
      ]
        .filter(Boolean)
        .join(' '),
    }));
    const branches = [
      ...(reason ? [{ text: reason }] : []),
      ...requirements,
      ...analysis.exportsOf(bundle).map((name) => ({ text: `exports ${name}` })),
      ...points.map(pointBranch),
      ...extensions.map((extension) => extensionBranch(extension, present.has(extension.point))),
    ];
    const state = reason ? paint('red', 'unresolved') : paint('green', 'resolved');
    return [
      `${paint('bold', printable(bundle.id))} ${bundle.version} ${state} ${paint('dim', printable(location))}`,
      ...draw(branches),
      '',
    ];
  });
  const hint = problems.length > 0 ? ` "penumbra check" explains ${count(problems.length, 'problem')}.` : '';
  return [...lines, `${count(readings.length, 'bundle')}.${hint}`].join('\n');
}

function pointBranch({ id, label }: PointData): Branch {
  return { text: `declares ${id}${label && ` "${label}"`}` };
}

function extensionBranch({ point, id, elements }: ExtensionData, isAttached: boolean): Branch {
  return {
    text: `extends ${point}${id ? ` as ${id}` : ''}${isAttached ? '' : ' (waits for the point)'}`,
    branches: elements.map(elementBranch),
  };
}

function elementBranch({ name, attributes, value, children }: ElementData): Branch {
  const pairs = Object.entries(attributes).map(([key, text]) => ` ${key}=${JSON.stringify(text)}`);
  return {
    text: `<${name}${pairs.join('')}>${value ? ` ${value.replace(/\s+/g, ' ')}` : ''}`,
    branches: children.map(elementBranch),
  };
}

function draw(branches: readonly Branch[], indent: string = ''): string[] {
  return branches.flatMap(({ text, branches: inner = [] }, index) => {
    const isLast = index === branches.length - 1;
    return [
      `${indent}${isLast ? '└─' : '├─'} ${printable(text)}`,
      ...draw(inner, `${indent}${isLast ? '   ' : '│  '}`),
    ];
  });
}
