/** The top level of a plugin.xml or fragment.xml. */
import type { ElementData } from '../../protocol/contribution';
import { didYouMean } from '../../util/suggest';
import { type Fault, fault } from './problems';
import { type SourceText, trim } from './source-text';
import { locateAttribute } from './attributes';
import { parseXml, type XmlDocument } from './xml';

/** Ids are not yet qualified, nor values translated: both depend on a fragment's host and a host's fragments. */
export interface PluginXml {
  readonly source: SourceText;
  /** From `<?eclipse version="…"?>`. */
  readonly eclipseVersion?: string;
  readonly points: readonly ElementData[];
  readonly extensions: readonly ElementData[];
}

const TOP_LEVEL = ['extension', 'extension-point'];
const POINT_ATTRIBUTES = ['id', 'name', 'schema'];

export function parsePluginXml(bytes: Uint8Array, rootName: 'plugin' | 'fragment', faults: Fault[]): PluginXml {
  const { source, root, instructions } = parseXml(bytes);
  const points: ElementData[] = [];
  const extensions: ElementData[] = [];
  const has = (element: ElementData, name: string, example: string): boolean => {
    if (trim(element.attributes[name] ?? '')) return true;
    faults.push(
      fault(
        'missing-attribute',
        element,
        `<${element.name}> needs the attribute "${name}".`,
        `Add ${name}="${example}".`,
      ),
    );
    return false;
  };

  if (root.name !== rootName) {
    faults.push(
      fault(
        'wrong-root',
        root,
        `The root of ${rootName}.xml is <${root.name}>.`,
        `Put everything inside <${rootName}>.`,
      ),
    );
  }
  for (const element of root.children) {
    if (element.name === 'extension') {
      if (has(element, 'point', 'the full id of an extension point')) extensions.push(element);
    } else if (element.name === 'extension-point') {
      if (has(element, 'id', 'a short name')) points.push(element);
      has(element, 'name', 'a label');
      for (const name of Object.keys(element.attributes).filter((key) => !POINT_ATTRIBUTES.includes(key))) {
        const message = `<extension-point> has no attribute "${name}".`;
        faults.push(
          fault(
            'unknown-attribute',
            locateAttribute(source, element, name),
            message,
            didYouMean(name, POINT_ATTRIBUTES) ?? 'Remove it.',
          ),
        );
      }
    } else {
      const remedy =
        didYouMean(element.name, TOP_LEVEL) ?? 'Move it into an <extension>. Dependencies belong in the manifest.';
      faults.push(
        fault('unknown-element', element, `<${element.name}> has no effect directly inside <${root.name}>.`, remedy),
      );
    }
  }
  return { source, eclipseVersion: eclipseVersionOf(instructions), points, extensions };
}

/** Eclipse understands only double quotes here, and takes anything else for 3.0. */
function eclipseVersionOf(instructions: XmlDocument['instructions']): string | undefined {
  const instruction = instructions.findLast(({ target }) => target.toLowerCase() === 'eclipse');
  return instruction && (/(?:^|[="])version[="]+([^="]+)/i.exec(instruction.data)?.[1] ?? '3.0');
}

/**
 * Whether an id with a dot is used without the bundle's id in front. Eclipse compares the major and the minor number
 * separately, so it takes 4.0 for too old a version.
 */
export function keepsDottedIds({ eclipseVersion = '' }: PluginXml): boolean {
  const [major = 0, minor = Infinity] = eclipseVersion.split('.').map(Number);
  return major >= 3 && minor >= 2;
}
