import type { ElementData } from '../../protocol/contribution';
import { compareText } from '../../util/text';
import { inReadingOrder, pointIds, type Survey } from '../survey';

const CHUNK_CHARACTERS = 65_536;

/**
 * Prints one item on each line, in chunks. With thousands of bundles, one string would take more memory than the
 * bundles do.
 */
export function printJson({ bundles, analysis, problems }: Survey): void {
  const asked = new Set(bundles);
  const present = pointIds(analysis);
  const shares = analysis.resolved
    .filter(({ bundle, fragments }) => asked.has(bundle) || fragments.length > 0)
    .sort((a, b) => compareText(a.bundle.id, b.bundle.id));

  printList('{"bundles"', ',', (add) => {
    for (const bundle of bundles) {
      const { id, version, name, location } = bundle;
      const reason = analysis.whyUnresolved(bundle);
      add({ id, version, resolved: reason === undefined, reason, name, location });
    }
  });
  printList('"extensionPoints"', ',', (add) => {
    for (const { bundle, declared } of shares) {
      for (const point of declared.points) add({ ...point, contributor: bundle.id });
    }
  });
  printList('"extensions"', ',', (add) => {
    for (const { bundle, declared } of shares) {
      for (const { point, id, label, elements } of declared.extensions) {
        if (present.has(point)) add({ point, id, label, contributor: bundle.id, elements: elements.map(plainElement) });
      }
    }
  });
  printList('"problems"', '}', (add) => inReadingOrder(problems).forEach(add));
}

function printList(before: string, after: string, fill: (add: (item: object) => void) => void): void {
  let chunk = `${before}: [`;
  let separator = '';
  fill((item) => {
    chunk += `${separator}\n  ${JSON.stringify(item)}`;
    separator = ',';
    if (chunk.length < CHUNK_CHARACTERS) return;
    process.stdout.write(chunk);
    chunk = '';
  });
  process.stdout.write(`${chunk}\n]${after}\n`);
}

function plainElement({ name, attributes, value, children }: ElementData): object {
  return { name, attributes, value, children: children.length > 0 ? children.map(plainElement) : children };
}
