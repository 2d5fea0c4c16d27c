import type { ElementData, ExtensionData, PointData } from '../../protocol/contribution';
import { printable } from '../../kernel/format-problem';
import { count } from '../../util/text';
import { pointIds, type Survey } from '../survey';
import { paint } from '../terminal';

interface Branch {
  readonly text: string;
  readonly branches?: readonly Branch[];
}

export function drawTree({ readings, analysis, problems }: Survey): string {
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
