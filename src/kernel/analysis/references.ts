/** Checks the values in an extension that name something outside it. */
import type { ElementData } from '../../protocol/contribution';
import { didYouMean } from '../../util/suggest';
import { kindOf, locate } from '../bundles/files';
import { type Explanation, quote } from '../descriptors/problems';
import { getAttribute } from '../descriptors/attributes';
import { Guesser } from '../guesser';
import type { ClassLookup, InstalledBundle } from '../model';
import type { Wiring } from '../resolver';
import type { Reference } from '../schema/validate';
import type { DeclaredExtension } from './declarations';
import { requiredBy } from './packages';
import { findClass } from './sources';

export class References {
  private readonly identifiers = new Map<string, { values: Set<string>; guesser: Guesser }>();
  private readonly holders = new Map<string, { extension: DeclaredExtension; reference: Reference }>();

  constructor(
    private readonly wirings: ReadonlyMap<InstalledBundle, Wiring>,
    private readonly named: ReadonlyMap<string, InstalledBundle>,
    private readonly extensionsOf: (point: string) => readonly DeclaredExtension[],
  ) {}

  /** `value` may have the forms `bundle/class` and `class:data`. */
  findClass(host: InstalledBundle, value: string): ClassLookup & { owner?: InstalledBundle } {
    const name = value.split(':', 1)[0]!.replace(/\s+/g, '');
    const slash = name.indexOf('/');
    const id = name.slice(0, Math.max(slash, 0));
    const wiring = id ? this.wiringNamed(id) : this.wirings.get(host);
    if (!wiring) {
      const message = `The class ${quote(name)} is not found, because no resolved bundle is named ${quote(id)}.`;
      const remedy =
        didYouMean(id, this.named.keys()) ?? `Install that bundle, or write a dotted name such as ${host.id}.Example.`;
      return { found: false, code: 'class-not-found', message, remedy };
    }
    const lookup = findClass(wiring, name.slice(slash + 1));
    if (lookup.found) return { ...lookup, owner: wiring.bundle };
    const holder = id
      ? undefined
      : requiredBy(this.wirings, wiring).find(
          (other) => name.startsWith(other.bundle.id) && findClass(other, name).found,
        );
    return holder ? { ...lookup, remedy: `Write "${holder.bundle.id}/${name}" for a class of that bundle.` } : lookup;
  }

  checkResource(host: InstalledBundle, value: string): Explanation | undefined {
    const [, id, rest = value] = /^platform:\/plugin\/([^/]+)\/(.*)/.exec(value) ?? [];
    if (value === '' || (!id && /^[a-z][\w+.-]+:/i.test(value))) return undefined;
    const path = rest.replace(/^\/?\$(nl|os|ws)\$\//, '');
    const wiring = id ? this.wiringNamed(id) : this.wirings.get(host);
    const trees = wiring ? [wiring.bundle, ...wiring.fragments].map(({ descriptors }) => descriptors.tree) : [];
    if (trees.some((tree) => kindOf(tree, path))) return undefined;
    const otherCase = trees.map((tree) => locate(tree, path)).find(Boolean);
    const remedy = otherCase
      ? `Match the letter case of ${otherCase}.`
      : "Add the file, or correct the path, which starts at the bundle's root.";
    return { code: 'resource-not-found', message: `${quote(path)} is not a file of ${id ?? host.id}.`, remedy };
  }

  checkIdentifier({ rule: { basedOn }, value }: Reference): Explanation | undefined {
    if (!basedOn || value === '') return undefined;
    if (!this.identifiers.has(basedOn)) {
      const values = new Set(basedOn.split(',').flatMap((path) => this.valuesAt(path.trim())));
      this.identifiers.set(basedOn, { values, guesser: new Guesser(() => values) });
    }
    const { values, guesser } = this.identifiers.get(basedOn)!;
    if (values.has(value)) return undefined;
    const remedy = guesser.guess(value) ?? 'Correct it, or install the bundle that declares it.';
    return { code: 'unknown-identifier', message: `No extension declares ${quote(value)} at ${basedOn}.`, remedy };
  }

  /** The first to claim a value keeps it. */
  claim(extension: DeclaredExtension, reference: Reference): Explanation | undefined {
    const { element, rule, value } = reference;
    const key = `${extension.data.point} ${element.name} ${rule.name} ${value}`;
    const first = this.holders.get(key);
    if (!first) return void this.holders.set(key, { extension, reference });
    const place = `${first.extension.data.file}:${first.reference.element.line}`;
    return {
      code: 'duplicate-id',
      message: `${extension.author.id} declares <${element.name}> with ${rule.name}=${quote(value)}, and so does ${first.extension.author.id} (${place}).`,
      remedy: `Give one of them another ${rule.name}. Until then this one is withheld.`,
    };
  }

  private wiringNamed(id: string): Wiring | undefined {
    const bundle = this.named.get(id);
    return bundle && this.wirings.get(bundle);
  }

  /** A path is `point/element/child/@attribute`. `point/@id` means the extensions' own ids. */
  private valuesAt(path: string): string[] {
    const [point = '', ...steps] = path.split('/');
    const attribute = steps.pop()?.replace('@', '') ?? 'id';
    const extensions = this.extensionsOf(point);
    if (steps.length === 0) return extensions.flatMap(({ data }) => data.id ?? []);
    let elements: readonly ElementData[] = extensions.map(({ element }) => element);
    for (const step of steps)
      elements = elements.flatMap(({ children }) => children.filter(({ name }) => name === step));
    return elements.flatMap((element) => getAttribute(element, attribute) ?? []);
  }
}
