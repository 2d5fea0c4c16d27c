/** What the headers of a MANIFEST.MF mean. */
import type { RequirementInfo } from '../../api';
import type { Position } from '../../protocol/contribution';
import { type Clause, parseClauses } from './clauses';
import { checkHeaders, checkPackages, LAZY } from './header-checks';
import { type Header, positionIn, readHeaders } from './headers';
import { type Fault, quote, Refusal, START } from './problems';
import { ANY, parseRange, parseVersion, type Range, type Version, ZERO } from './version';

export interface Manifest {
  readonly id: string;
  readonly idPosition: Position;
  readonly version: Version;
  /** Not yet translated. */
  readonly name?: string;
  readonly singleton: boolean;
  /** What it offers to Require-Bundle and Fragment-Host. */
  readonly capability: Capability;
  readonly isFragment: boolean;
  /** A fragment's host comes first. */
  readonly requirements: readonly Requirement[];
  readonly exports: readonly Capability[];
  readonly classPath: readonly string[];
  readonly localization?: string;
  readonly activator?: Position & { readonly className: string };
  readonly lazy: boolean;
  readonly ownProcess: boolean;
}

/** A bundle's name or an exported package. */
export interface Capability extends Position {
  readonly name: string;
  readonly version: Version;
  readonly attributes: ReadonlyMap<string, string>;
  /** Attributes that a requirement has to name. */
  readonly mandatory: readonly string[];
}

export interface Requirement extends Position {
  readonly kind: RequirementInfo['kind'];
  readonly name: string;
  readonly range: Range;
  /** For a package, the versions of its bundle that will do. */
  readonly bundleRange: Range;
  /** Conditions other than versions. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The name of every attribute that it gives. */
  readonly named: readonly string[];
  readonly optional: boolean;
  readonly reexport: boolean;
}

const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map();
const NOT_CONDITIONS = new Set(['version', 'specification-version', 'bundle-version', 'optional', 'reprovide']);

/** Throws a `Refusal` for what Equinox refuses. Lesser faults are added to `faults`. */
export function parseManifest(bytes: Uint8Array, faults: Fault[]): Manifest {
  const sections = readHeaders(bytes);
  const headers = new Map(sections.headers.map((header) => [header.name.toLowerCase(), header]));
  for (const found of checkHeaders(sections, headers)) faults.push(found);
  const textOf = (name: string): string | undefined => headers.get(name)?.value.trim() || undefined;
  const strict = Number.parseInt(textOf('bundle-manifestversion') ?? '1') >= 2;
  const clausesOf = (name: string): Clause[] => {
    const header = headers.get(name);
    return header ? parseClauses(header) : [];
  };
  const checked = (name: string): Clause[] => (strict ? clausesOf(name).map(refuseRepeats) : clausesOf(name));

  const [identity] = checked('bundle-symbolicname');
  if (!identity) {
    const remedy = 'Add a line such as "Bundle-SymbolicName: com.acme.tools;singleton:=true".';
    throw new Refusal('malformed-manifest', START, 'The manifest has no Bundle-SymbolicName.', remedy);
  }
  const id = identity.names[0]!;
  if (/[/\\:\p{Cc}]|^\.+$/u.test(id)) {
    throw new Refusal(
      'malformed-manifest',
      identity,
      `${quote(id)} cannot be a bundle's id.`,
      'Use a dotted name such as com.acme.tools.',
    );
  }
  const version = bundleVersion(headers.get('bundle-version'), strict);
  const [host] = checked('fragment-host');
  const activator = headers.get('bundle-activator');
  const className = textOf('bundle-activator');
  const policy = textOf('bundle-activationpolicy');
  const imports = checked('import-package');
  const exports = checked('export-package');
  if (strict) checkPackages(imports, exports);
  const classPath = clausesOf('bundle-classpath').flatMap(({ names }) => names);
  return {
    id,
    idPosition: { line: identity.line, column: identity.column },
    version,
    name: textOf('bundle-name'),
    singleton: (identity.directives.get('singleton') ?? identity.attributes.get('singleton')) === 'true',
    capability: capabilityOf(identity, id, version),
    isFragment: host !== undefined,
    requirements: [
      ...(host ? requirementsOf('host', host).slice(0, 1) : []),
      ...checked('require-bundle')
        .flatMap((clause) => requirementsOf('bundle', clause))
        .filter(({ name }) => name !== id),
      ...imports.flatMap((clause) => requirementsOf('package', clause)),
    ],
    exports: [...exports, ...clausesOf('provide-package')].flatMap((clause) =>
      clause.names.map((name) => capabilityOf(clause, name, versionOf(packageVersion(clause) ?? '', clause))),
    ),
    classPath: classPath.length > 0 ? classPath : ['.'],
    localization: textOf('bundle-localization'),
    activator: activator && className ? { className, ...startOf(activator) } : undefined,
    ownProcess: textOf('penumbra-process')?.toLowerCase() === 'own',
    lazy: policy
      ? LAZY.test(policy)
      : /^true\b/i.test(textOf('eclipse-lazystart') ?? textOf('eclipse-autostart') ?? ''),
  };
}

function startOf(header: Header): Position {
  return positionIn(header, header.value.search(/\S/));
}

function bundleVersion(header: Header | undefined, strict: boolean): Version {
  if (!header) return ZERO;
  return parseVersion(header.value) ?? (strict ? versionOf(header.value.trim(), startOf(header)) : ZERO);
}

function refuseRepeats(clause: Clause): Clause {
  if (!clause.repeated) return clause;
  const message = `${clause.names[0]} has the parameter ${quote(clause.repeated)} twice.`;
  throw new Refusal('malformed-manifest', clause, message, 'Remove one of them.');
}

function packageVersion({ attributes }: Clause): string | undefined {
  return attributes.get('version') ?? attributes.get('specification-version');
}

function capabilityOf(clause: Clause, name: string, version: Version): Capability {
  const { attributes, directives, line, column } = clause;
  const mandatory = directives.get('mandatory')?.split(',') ?? [];
  return {
    name,
    version,
    attributes: attributes.size > 0 ? attributes : NO_ATTRIBUTES,
    mandatory: mandatory.map((key) => key.trim()).filter(Boolean),
    line,
    column,
  };
}

function requirementsOf(kind: Requirement['kind'], clause: Clause): Requirement[] {
  const { attributes, directives, line, column } = clause;
  const bundleRange = rangeOf(attributes.get('bundle-version'), clause);
  const isLegacy = (key: string): boolean => attributes.get(key) === 'true';
  const named = [...attributes.keys()];
  const conditions = named.filter((key) => !NOT_CONDITIONS.has(key) || (key === 'version' && kind !== 'package'));
  const range = kind === 'package' ? rangeOf(packageVersion(clause), clause) : bundleRange;
  const wanted = conditions.length > 0 ? new Map(conditions.map((key) => [key, attributes.get(key)!])) : NO_ATTRIBUTES;
  return clause.names.map((name) => ({
    kind,
    name,
    range,
    bundleRange,
    attributes: wanted,
    named,
    optional: kind !== 'host' && (directives.get('resolution')?.toLowerCase() === 'optional' || isLegacy('optional')),
    reexport: directives.get('visibility') === 'reexport' || isLegacy('reprovide'),
    line,
    column,
  }));
}

function versionOf(text: string, position: Position): Version {
  const version = parseVersion(text);
  if (version) return version;
  const remedy = 'Write up to three numbers, then an optional qualifier after a dot: 1.2.0 or 1.2.0.beta-1.';
  throw new Refusal('malformed-manifest', position, `${quote(text)} is not an OSGi version.`, remedy);
}

function rangeOf(text: string | undefined, position: Position): Range {
  const range = text === undefined ? ANY : text.trim() && parseRange(text);
  if (range) return range;
  const remedy = 'Write "1.2.0" for that version or later, or "[1.2.0,2.0.0)" for an interval.';
  throw new Refusal('malformed-manifest', position, `${quote(text!)} is not an OSGi version range.`, remedy);
}
