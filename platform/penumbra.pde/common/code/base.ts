/** Finds out what a schema's `basedOn` asks of a class. */
import type { BundleFile, BundleInfo } from 'penumbra-rcp';
import { type Code, type Declaration, type Outline, outlineOf } from './outline';
import { pathFrom, splitName, withoutExtension } from './paths';

/** The installed bundles, and their text. */
export interface Sources {
  readonly bundles: readonly BundleInfo[];
  getFiles(location: string): Promise<BundleFile[]>;
  read(file: string): Promise<string>;
}

/** A name that the new file imports: from a package, or from a file of its own bundle. */
export interface Import {
  readonly from: string;
  readonly isPath: boolean;
  readonly name: string;
  readonly local: string;
  readonly isValue: boolean;
}

export interface Signature {
  readonly name: string;
  readonly modifiers: string;
  readonly parameters?: string;
  readonly type?: string;
}

export interface Base {
  readonly superclass?: string;
  readonly interfaces: readonly string[];
  readonly imports: readonly Import[];
  readonly owed: readonly Signature[];
  /** The names that lead to no declaration, such as Java's. */
  readonly unknown: readonly string[];
}

interface Place {
  readonly bundle: BundleInfo;
  readonly file: BundleFile;
  /** The package through which another bundle gets at it. */
  readonly via: string;
}

interface Found extends Place {
  readonly outline: Outline;
  readonly declaration: Declaration;
}

/**
 * Finds the file of the type `a.b.C`: the file where a class of that name would be, or else the file of the package
 * `a.b`.
 */
export async function findType(sources: Sources, declarer: string, name: string): Promise<Place | undefined> {
  const [via] = splitName(name);
  const rank = ({ id, exports }: BundleInfo): number => (exports.includes(via) ? 0 : id === declarer ? 1 : 2);
  const candidates = sources.bundles.filter((bundle) => rank(bundle) < 2).toSorted((a, b) => rank(a) - rank(b));
  for (const bundle of candidates) {
    const files = await sources.getFiles(bundle.location);
    const [file] = [name, via].flatMap((wanted) => files.filter(({ names }) => names.includes(wanted)));
    if (file) return { bundle, file, via };
  }
  return undefined;
}

export interface NamedType {
  readonly name: string;
  readonly isClass: boolean;
  readonly place: Place;
}

/** The types that `basedOn` can name: those in the declarer's own files, and in the packages of what it requires. */
export async function listTypes(sources: Sources, declarer: string): Promise<NamedType[]> {
  const own = sources.bundles.find(({ id }) => id === declarer);
  const required = sources.bundles.filter(({ location }) =>
    own?.requires.some(({ provider }) => provider === location),
  );
  const types: NamedType[] = [];
  for (const bundle of own ? [own, ...required] : []) {
    for (const file of await sources.getFiles(bundle.location)) {
      const via =
        file.names.find((name) => bundle.exports.includes(name)) ?? (bundle === own ? file.names[0] : undefined);
      if (!via) continue;
      const place = { bundle, file, via };
      const reader = (): Reader => new Reader(sources, '');
      for (const type of await reader().exportsOf(place)) {
        const found = await reader().declared(place, type);
        const name = splitName(via)[1] === type ? via : `${via}.${type}`;
        if (found) types.push({ name, isClass: found.declaration.isClass, place });
      }
    }
  }
  return types;
}

/** An exported declaration with its name, or a list of exported names. */
const EXPORT =
  /\bexport\s+(?:(?:default|declare|abstract)\s+)*(?:(?:interface|class|type)\s+([\w$]+)|(?:type\s*)?\{([^}]*))/g;

/** `declarer` is the id of the point's bundle, and `target` the location of the one that gets the class. */
export function readBase(sources: Sources, declarer: string, basedOn: string, target: string): Promise<Base> {
  return new Reader(sources, target).read(declarer, basedOn.split(/[:,\s]+/).filter(Boolean));
}

class Reader {
  private readonly imports = new Map<string, Import>();
  /**
   * If several members have one name, the first counts. A member that the class need not implement has no signature.
   */
  private readonly members = new Map<string, Signature | undefined>();
  /** What has been looked up already. It keeps circular imports and circular inheritance from looping. */
  private readonly asked = new Set<string>();

  constructor(
    private readonly sources: Sources,
    private readonly target: string,
  ) {}

  async read(declarer: string, names: readonly string[]): Promise<Base> {
    const [interfaces, unknown]: [string[], string[]] = [[], []];
    let superclass: string | undefined;
    for (const name of names) {
      const [, type] = splitName(name);
      const place = await findType(this.sources, declarer, name);
      const own = place && (await this.declared(place, type));
      const found = own ?? (place?.file.names.includes(name) ? await this.declared(place, 'default') : undefined);
      if (!place || !found) {
        unknown.push(name);
        continue;
      }
      const isDefault = found.file === place.file && found.outline.declarations.get('default') === found.declaration;
      const isValue = found.declaration.isClass && superclass === undefined;
      const origin = this.originOf(place);
      this.imports.set(type, { ...origin, name: isDefault && origin.isPath ? 'default' : type, local: type, isValue });
      const open = found.declaration.typeParameters.filter((parameter) => !parameter.default).map(() => 'unknown');
      const written = open.length > 0 ? `${type}<${open.join(', ')}>` : type;
      if (isValue) superclass = written;
      else interfaces.push(written);
      await this.gather(found, []);
    }
    const owed = [...this.members.values()].flatMap((signature) => signature ?? []);
    return { superclass, interfaces, imports: [...this.imports.values()], owed, unknown };
  }

  private originOf({ bundle, file, via }: Place, path = file.path): Pick<Import, 'from' | 'isPath'> {
    return bundle.location === this.target ? { from: path, isPath: true } : { from: via, isPath: false };
  }

  /** The declaration that a name stands for in a file, through any imports and re-exports. */
  async declared(place: Place, name: string): Promise<Found | undefined> {
    const question = `${name} ${place.file.file}`;
    if (this.asked.has(question)) return undefined;
    this.asked.add(question);
    const outline = outlineOf(await this.sources.read(place.file.file), place.file.path.endsWith('x'));
    const declaration = outline.declarations.get(name);
    if (declaration) return { ...place, outline, declaration };
    const imported = outline.imports.get(name);
    for (const lead of imported ? [imported] : outline.passedOn.map((from) => ({ from, name }))) {
      const next = await this.follow(place, lead.from);
      const found = next && (await this.declared(next, lead.name));
      if (found) return found;
    }
    return undefined;
  }

  /** The names that a file exports and that could be types. */
  async exportsOf(place: Place): Promise<string[]> {
    if (this.asked.has(place.file.file)) return [];
    this.asked.add(place.file.file);
    const source = await this.sources.read(place.file.file);
    const names = [...source.matchAll(EXPORT)].flatMap(
      ([, name, list]) => name ?? list!.match(/[\w$]+(?=\s*(?:,|$))/g) ?? [],
    );
    for (const from of outlineOf(source, place.file.path.endsWith('x')).passedOn) {
      const next = await this.follow(place, from);
      if (next) names.push(...(await this.exportsOf(next)));
    }
    return [...new Set(names)];
  }

  private async follow(place: Place, specifier: string): Promise<Place | undefined> {
    if (!specifier.startsWith('.')) return findType(this.sources, place.bundle.id, `${specifier}.index`);
    const stem = withoutExtension(pathFrom(place.file.path, specifier));
    const files = await this.sources.getFiles(place.bundle.location);
    const file = files.find(({ path }) => [stem, `${stem}/index`].includes(withoutExtension(path)));
    return file && { ...place, file };
  }

  private async gather(found: Found, typeArguments: readonly string[]): Promise<void> {
    const { typeParameters, members, parents } = found.declaration;
    const given = new Map<string, string>();
    const render = (code: Code): string =>
      code
        .map((part) => (typeof part === 'string' ? part : (given.get(part.type) ?? this.use(found, part.type))))
        .join('');
    for (const [index, parameter] of typeParameters.entries())
      given.set(parameter.name, typeArguments[index] ?? render(parameter.default ?? ['unknown']));
    for (const { name, isOwed, modifiers, parameters, type } of members) {
      if (this.members.has(name)) continue;
      const signature = (): Signature => ({
        name,
        modifiers,
        parameters: parameters && render(parameters),
        type: type && render(type),
      });
      this.members.set(name, isOwed ? signature() : undefined);
    }
    for (const parent of parents) {
      const inherited = await this.declared(found, parent.name);
      if (inherited) await this.gather(inherited, parent.arguments.map(render));
    }
  }

  /** Has the new file import a type that a signature names, unless it is a global one. */
  private use(found: Found, local: string): string {
    const { from, name = local } = found.outline.imports.get(local) ?? {};
    if (this.imports.has(local) || (!from && !found.outline.declarations.has(local))) return local;
    const origin =
      from && !from.startsWith('.')
        ? { from, isPath: false }
        : this.originOf(found, from && pathFrom(found.file.path, from));
    this.imports.set(local, { ...origin, name, local, isValue: false });
    return local;
  }
}
