import type { Problem } from '../../api';
import type { Position } from '../../protocol/contribution';
import { type Explanation, fault, problemIn } from '../descriptors/problems';
import { locateAttribute } from '../descriptors/attributes';
import type { InstalledBundle } from '../model';

/** A problem in a bundle's plugin.xml: at an element, or at one of its attributes. */
export function xmlProblem(
  author: InstalledBundle,
  at: Position,
  attribute: string | undefined,
  { code, message, remedy }: Explanation,
): Problem {
  const { xml, xmlFile } = author.descriptors;
  const position = attribute ? locateAttribute(xml!.source, at, attribute) : at;
  return problemIn(author.id, xmlFile!, fault(code, position, message, remedy));
}
