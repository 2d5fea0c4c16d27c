import type { Problem } from '../../api';
import type { ElementData, Position } from '../../protocol/contribution';
import { type Explanation, fault, problemIn, quote } from '../descriptors/problems';
import { locateAttribute } from '../descriptors/attributes';
import type { InstalledBundle } from '../model';

/** What is wrong with an element, and the attribute that is at fault, if one is. */
export type Objection = [attribute: string | undefined, Explanation];

/** `wanted` says what the value must be, such as `a number`. */
export function invalidValue(
  { name, attributes }: ElementData,
  attribute: string,
  wanted: string,
  remedy: string,
): Objection {
  const message = `"${attribute}" of <${name}> is ${quote(attributes[attribute] ?? '')}, but must be ${wanted}.`;
  return [attribute, { code: 'invalid-value', message, remedy }];
}

/** `kind` is what the id should name, such as `command`. */
export function unknownId(
  kind: string,
  id: string,
  remedy: string = 'Correct it, or install the bundle that declares it.',
): Explanation {
  return { code: 'unknown-identifier', message: `There is no ${kind} ${quote(id)}.`, remedy };
}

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
