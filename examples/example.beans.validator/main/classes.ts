import { bundle, platform } from 'penumbra-rcp';
import type { Bean } from '../common/index';
import { type Fault, messageOf } from './fault';

/** Checks that a bean's class exists and has a setter for each property. The class is never constructed. */
export async function checkBean({ className, properties }: Bean): Promise<Fault[]> {
  const name = className.value.trim();
  let prototype: object;
  try {
    prototype = await loadPrototype(name);
  } catch (error) {
    const message = `The class "${name}" is not found, or does not load.`;
    return [{ code: 'class-not-found', message, remedy: messageOf(error), at: className.at }];
  }
  // A path such as `pool.size` ends in another object, whose class is known only at run time.
  const missing = properties.filter(({ value }) => !/[.[]/.test(value) && !hasSetter(prototype, value));
  return missing.map(({ value, at }) => ({
    code: 'no-setter',
    message: `No setter for the property "${value}" in ${name}.`,
    remedy: `Correct the name, or give the class a "set ${value}" accessor or a ${setterName(value)} method.`,
    at,
  }));
}

async function loadPrototype(name: string): Promise<object> {
  const loaded = await bundle.loadClass(name.includes('/') ? name : `${await ownerOf(name)}/${name}`);
  if (typeof loaded === 'function' && loaded.prototype) return loaded.prototype;
  throw new TypeError(`${name} is exported, but it is not a class.`);
}

/** The bundle with the longest id that the class's name begins with. */
async function ownerOf(name: string): Promise<string> {
  const ids = (await platform.read()).map(({ id }) => id).filter((id) => name.startsWith(`${id}.`));
  const [owner] = ids.sort((a, b) => b.length - a.length);
  if (owner) return owner;
  throw new Error('Begin the name with the id of an installed bundle, or write it as bundle/class.');
}

/** Goes up through the base classes, and runs no getter on the way. */
function hasSetter(prototype: object, property: string): boolean {
  for (let level = prototype; level && level !== Object.prototype; level = Object.getPrototypeOf(level)) {
    const method = Object.getOwnPropertyDescriptor(level, setterName(property))?.value;
    if (typeof method === 'function' || Object.getOwnPropertyDescriptor(level, property)?.set) return true;
  }
  return false;
}

/** `setMaxSize`, for `maxSize` and for `max-size`. */
function setterName(property: string): string {
  return `set${property.replace(/(?:^|-)(.)/gu, (_, first: string) => first.toUpperCase())}`;
}
