import type { ConfigurationElement, SourceLocation } from '../../api';
import { parseSpecification } from '../executable';
import { type CreateRequest, type ElementRef, ORIGIN } from '../../protocol';

export function resourceUrl(run: number, path: string): string {
  const steps = path.split(/[/\\]/).filter((step) => step && step !== '$nl$');
  return `${ORIGIN}/bundles/${run}/${steps.map(encodeURIComponent).join('/')}`;
}

/** How an element gets at the classes that it names. */
export interface ElementClasses {
  create(request: CreateRequest): Promise<object>;
  loadHere(run: number, className: string): Promise<unknown>;
}

export class Element implements ConfigurationElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly value: string | undefined;
  readonly contributor: string;
  readonly location: SourceLocation;
  readonly #classes: ElementClasses;
  readonly #ref: ElementRef;
  #children?: Element[];

  constructor(classes: ElementClasses, ref: ElementRef) {
    const { name, attributes, value, line, column } = ref.data;
    this.#classes = classes;
    this.#ref = ref;
    this.name = name;
    this.attributes = Object.freeze({ ...attributes });
    this.value = value ?? undefined;
    this.contributor = ref.contributor;
    this.location = { file: ref.file, line, column };
  }

  static refOf(element: Element): ElementRef {
    return element.#ref;
  }

  /** Not public API. The workbench uses it to recognise the platform's own contributions. */
  get isPlatform(): boolean {
    return this.#ref.isPlatform === true;
  }

  getAttribute(name: string): string | undefined {
    return Object.hasOwn(this.attributes, name) ? this.attributes[name] : undefined;
  }

  getUrl(path: string): string {
    return resourceUrl(this.#ref.run, path);
  }

  getChildren(name?: string): Element[] {
    this.#children ??= this.#ref.data.children.map((data) => new Element(this.#classes, { ...this.#ref, data }));
    return this.#children.filter((child) => name === undefined || child.name === name);
  }

  async createExecutableExtension(attribute?: string): Promise<object> {
    return this.#classes.create({ element: this.#ref, attribute });
  }

  async loadClass(attribute: string): Promise<unknown> {
    const { className } = parseSpecification({ element: this.#ref, attribute });
    return this.#classes.loadHere(this.#ref.run, className);
  }
}
