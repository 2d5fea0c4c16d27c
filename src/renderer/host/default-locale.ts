/** On Linux, Chromium takes the default of `Intl` from the system, whatever language the application speaks. */

const CONSTRUCTORS = [
  'Collator',
  'DateTimeFormat',
  'DisplayNames',
  'ListFormat',
  'NumberFormat',
  'PluralRules',
  'RelativeTimeFormat',
];

/** Makes `locale` the one that formats use when code names none, as a library's often does. */
export function setDefaultLocale(locale: string): void {
  if (new Intl.PluralRules().resolvedOptions().locale === locale) return;
  const fillIn = (holder: object, name: string, position = 0): void => {
    const complete = (args: unknown[]): unknown[] => {
      const given = args[position];
      return given === undefined || (Array.isArray(given) && given.length === 0)
        ? Object.assign(args, { [position]: locale })
        : args;
    };
    const filling = new Proxy(Reflect.get(holder, name), {
      apply: (original, self, args) => Reflect.apply(original, self, complete(args)),
      construct: (original, args, subclass) => Reflect.construct(original, complete(args), subclass),
    });
    Reflect.set(holder, name, filling);
  };
  for (const name of CONSTRUCTORS) fillIn(Intl, name);
  for (const type of [Number, BigInt, Date]) fillIn(type.prototype, 'toLocaleString');
  for (const name of ['toLocaleDateString', 'toLocaleTimeString']) fillIn(Date.prototype, name);
  fillIn(String.prototype, 'localeCompare', 1);
}
