/** Checks of a `<product>` that its schema cannot express. */
import type { Problem } from '../../api';
import { PREFERENCES_POINT } from '../../host/preferences';
import { COMMANDS_POINT, WORKBENCH_COMMANDS } from '../../protocol/commands';
import type { ElementData } from '../../protocol/contribution';
import { STANDARD_MENUS } from '../../protocol/menus';
import { LOCALE_PREFERENCE, PRODUCT_POINT } from '../../protocol/product';
import { didYouMean } from '../../util/suggest';
import { quote } from '../descriptors/problems';
import { toLocale } from '../locale';
import type { Accepted } from './commands';
import { faultOfDefault } from './preferences';
import { type Objection, unknownId, xmlProblem } from './report';
import { checkSite } from './site';

const HIDEABLE = ['view', 'command', 'perspective', 'preference'];

export function checkProducts(accepted: readonly Accepted[]): Problem[] {
  const elementsAt = (point: string): ElementData[] =>
    accepted.flatMap(({ data }) => (data.point === point ? data.elements : []));
  const check = (child: ElementData): Objection | undefined => {
    if (child.name === 'hide') return checkHide(child, elementsAt(COMMANDS_POINT));
    if (child.name === 'site') return checkSite(child);
    if (child.name === 'default') return checkDefault(child, elementsAt(PREFERENCES_POINT));
    return child.name === 'menu' ? checkMenu(child, elementsAt(COMMANDS_POINT)) : undefined;
  };
  return accepted
    .filter(({ data }) => data.point === PRODUCT_POINT)
    .flatMap(({ author, data }) =>
      data.elements
        .flatMap(({ children }) => children)
        .flatMap((child) => {
          const objection = check(child);
          return objection ? xmlProblem(author, child, ...objection) : [];
        }),
    );
}

function checkHide({ attributes }: ElementData, commands: readonly ElementData[]): Objection | undefined {
  if (!HIDEABLE.some((name) => attributes[name])) {
    const remedy = `Give it one of the attributes ${HIDEABLE.join(', ')}.`;
    return [undefined, { code: 'missing-attribute', message: '<hide> does not say what to hide.', remedy }];
  }
  const { command } = attributes;
  const ids = [...WORKBENCH_COMMANDS, ...commands.flatMap((one) => one.attributes.id ?? [])];
  return !command || ids.includes(command)
    ? undefined
    : ['command', unknownId('command', command, didYouMean(command, ids))];
}

function checkDefault({ attributes }: ElementData, preferences: readonly ElementData[]): Objection | undefined {
  const { preference: id, value = '' } = attributes;
  const declaration = preferences.find((one) => one.attributes.id === id);
  const ofLocale = value === 'system' || toLocale(value) ? undefined : 'a language tag, such as de';
  const wanted = id === LOCALE_PREFERENCE ? ofLocale : declaration && faultOfDefault(declaration, value);
  if (!wanted) return undefined;
  const message = `The default of ${id} is ${quote(value)}, but must be ${wanted}.`;
  return ['value', { code: 'invalid-value', message, remedy: "Correct it. Until then the preference's own applies." }];
}

function checkMenu(
  { attributes: { name = '' } }: ElementData,
  commands: readonly ElementData[],
): Objection | undefined {
  const menus = [
    ...STANDARD_MENUS,
    ...commands.flatMap(({ attributes }) => attributes.menu?.split('/')[0]?.trim() || []),
  ];
  return menus.some((menu) => menu.toLowerCase() === name.toLowerCase())
    ? undefined
    : ['name', unknownId('menu', name, didYouMean(name, menus))];
}
