import type { ProgressMonitor } from 'penumbra-rcp';
import type { XmlElement } from '../common/index';
import { BEANS_URI, checkCoreElement, isCore } from './beans';
import type { Fault } from './fault';
import { checkCustomElement } from './namespaces';
import { parseXml } from './xml/parse';
import { MalformedXml } from './xml/scanner';

/** All that is wrong with a beans file, from its first line to its last. */
export async function checkDocument(text: string, monitor: ProgressMonitor): Promise<Fault[]> {
  let root: XmlElement;
  try {
    root = parseXml(text);
  } catch (error) {
    if (!(error instanceof MalformedXml)) throw error;
    const remedy = 'Mend the XML and validate again: nothing else was checked.';
    return [{ code: 'malformed-xml', message: error.message, remedy, at: error.at }];
  }
  if (!isCore(root, 'beans')) {
    const message = `This is not a beans file: its root is <${root.tag}> in ${root.uri || 'no namespace'}.`;
    return [{ code: 'not-a-beans-file', message, remedy: `Begin with <beans xmlns="${BEANS_URI}">.`, at: root.at }];
  }

  const elements = [...descendantsOf(root)];
  const byId = new Map(elements.map(([element]) => [element.attributes.id?.value, element]));
  const faults: Fault[][] = [];
  for (const [element, parent] of elements) {
    await monitor.checkpoint();
    if (isCore(element)) faults.push(await checkCoreElement(element, byId));
    else if (element.uri !== parent.uri) faults.push(await checkCustomElement(element));
  }
  return faults.flat().sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
}

function* descendantsOf(parent: XmlElement): Generator<[element: XmlElement, parent: XmlElement]> {
  for (const child of parent.children) {
    yield [child, parent];
    yield* descendantsOf(child);
  }
}
