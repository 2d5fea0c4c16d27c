/** Eclipse's rules for turning a configuration element into an object. */
import type { ConfigurationElement, ExecutableExtension, ExecutableExtensionFactory } from '../api';
import type { CreateRequest } from '../protocol';
import type { Scope } from './scope';

export interface ClassSpecification {
  /** With its `bundle/` prefix, if it has one. */
  readonly className: string;
  readonly data?: string | Record<string, string>;
}

/** An object, and the scope of the bundle that its class is from. */
export interface Instance {
  readonly scope: Scope;
  readonly instance: object;
}

export function parseSpecification({ element, attribute }: CreateRequest): ClassSpecification {
  const { name, attributes, value, children, line } = element.data;
  const text = attribute === undefined ? value : attributes[attribute];
  if (typeof text === 'string' && text.trim()) {
    const [className = '', ...data] = text.split(':');
    return { className: className.replace(/\s+/g, ''), data: data.length > 0 ? data.join(':').trim() : undefined };
  }
  const child = children.find((candidate) => candidate.name === attribute);
  if (!child?.attributes.class) {
    const place = attribute === undefined ? 'its text' : `a "${attribute}" attribute or child`;
    throw new Error(`<${name}> at ${element.file}:${line} names no class in ${place}`);
  }
  const { plugin, class: className } = child.attributes;
  const parameters = child.children
    .filter((parameter) => parameter.name === 'parameter')
    .map((parameter) => [parameter.attributes.name, parameter.attributes.value])
    .filter((pair) => !pair.includes(undefined));
  return {
    className: plugin ? `${plugin}/${className}` : className,
    data: parameters.length > 0 ? Object.fromEntries(parameters) : undefined,
  };
}

/** Constructs, initialises and, if the result is a factory, asks it for its product. */
export async function instantiate(
  scope: Scope,
  exported: unknown,
  { className, data }: ClassSpecification,
  element: ConfigurationElement,
  { attribute, asIs }: CreateRequest,
): Promise<object> {
  if (typeof exported !== 'function' || !exported.prototype) {
    throw new TypeError(`${className} is not a class (${element.location.file}:${element.location.line})`);
  }
  const instance = scope.enter(() => Reflect.construct(exported, []) as Partial<ExecutableExtension>);
  await scope.enter(() => instance.setInitializationData?.(element, attribute, data));
  const product = !asIs && isFactory(instance) ? await scope.enter(() => instance.create()) : instance;
  if (Object(product) !== product) throw new TypeError(`The factory ${className} made no object`);
  return product as object;
}

function isFactory(instance: object): instance is ExecutableExtensionFactory {
  const methods = methodsOf(instance).filter((name) => name !== 'setInitializationData');
  const declared: unknown = Reflect.get(instance.constructor, 'factory');
  return methods.includes('create') && (typeof declared === 'boolean' ? declared : methods.length === 1);
}

/** Own and inherited, found without running any getter. */
export function methodsOf(instance: object): string[] {
  const names = new Set<string>();
  for (let level = instance; level && level !== Object.prototype; level = Object.getPrototypeOf(level)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (typeof value === 'function' && name !== 'constructor') names.add(name);
    }
  }
  return [...names];
}

const attributed = new WeakSet<object>();

/** Makes calls to an object's methods count as its bundle's work, not the caller's, should they hang or crash. */
export function attributeCalls(scope: Scope, instance: object): void {
  if (attributed.has(instance) || Object.getPrototypeOf(instance) === Object.prototype) return;
  attributed.add(instance);
  for (const name of methodsOf(instance)) {
    if (Object.hasOwn(instance, name)) continue;
    const method = Reflect.get(instance, name) as (...args: unknown[]) => unknown;
    Reflect.defineProperty(instance, name, {
      configurable: true,
      writable: true,
      value(this: unknown, ...args: unknown[]): unknown {
        return scope.enter(() => method.apply(this, args));
      },
    });
  }
}
