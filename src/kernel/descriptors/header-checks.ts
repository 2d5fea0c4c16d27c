/** Finds headers that Eclipse would pass over in silence, or refuse. */
import { didYouMean } from '../../util/suggest';
import type { Clause } from './clauses';
import type { Header, Sections } from './headers';
import { type Fault, fault, listOf, quote, Refusal } from './problems';

const USED = [
  'Bundle-ManifestVersion',
  'Bundle-SymbolicName',
  'Bundle-Version',
  'Bundle-Name',
  'Bundle-Activator',
  'Bundle-ActivationPolicy',
  'Bundle-ClassPath',
  'Bundle-Localization',
  'Require-Bundle',
  'Import-Package',
  'Export-Package',
  'Fragment-Host',
  'Penumbra-Process',
];
export const LAZY: RegExp = /^\s*lazy\s*(;|$)/;
const USED_KEYS = new Set(USED.map((name) => name.toLowerCase()));
/**
 * Headers of other tools, which need no warning: the commonest ones, and those that look like a typing mistake for one
 * of ours.
 */
const FOREIGN = /^(manifest-version|bundle-vendor|(ignore|import|export)-(package|service|bundle)|bundle-(date|type))$/;

/** `effective` holds the last header of each name, by its name in lower case. */
export function checkHeaders(sections: Sections, effective: ReadonlyMap<string, Header>): Fault[] {
  const faults = checkBlankLine(sections, effective);
  for (const header of sections.headers) {
    const key = header.name.toLowerCase();
    const position = { line: header.line, column: 1 };
    const last = effective.get(key)!;
    if (last !== header) {
      const message = `This ${header.name} has no effect, because line ${last.line} has another.`;
      if (USED_KEYS.has(key))
        faults.push(fault('duplicate-header', position, message, 'Keep one. In a list, commas separate the entries.'));
    } else if (!USED_KEYS.has(key) && !FOREIGN.test(key)) {
      const whole = USED.find((name) => name.toLowerCase() === `bundle-${key}`);
      const guess = whole ? `Did you mean "${whole}"?` : didYouMean(header.name, USED);
      if (guess)
        faults.push(fault('unknown-header', position, `The header ${quote(header.name)} has no effect.`, guess));
    } else if (key === 'bundle-activationpolicy' && !LAZY.test(header.value)) {
      const message = `The policy ${quote(header.value.trim())} has no effect, so the bundle starts at once.`;
      faults.push(fault('unknown-header', position, message, 'Write "lazy", or remove the header.'));
    } else if (key === 'penumbra-process' && effective.has('fragment-host')) {
      const message = "Penumbra-Process has no effect in a fragment, whose code runs where its host's does.";
      faults.push(fault('unknown-header', position, message, "Move the header to the host's manifest."));
    } else if (key === 'penumbra-process' && header.value.trim().toLowerCase() !== 'own') {
      const message = `The process ${quote(header.value.trim())} has no effect, so the bundle shares the main process.`;
      faults.push(fault('unknown-header', position, message, 'Write "own", or remove the header.'));
    }
  }
  return faults;
}

/** Throws for the clauses about packages that OSGi forbids. */
export function checkPackages(imports: readonly Clause[], exports: readonly Clause[]): void {
  const imported = new Set<string>();
  for (const clause of imports) {
    for (const name of clause.names) {
      if (imported.has(name))
        throw new Refusal('malformed-manifest', clause, `${name} is imported twice.`, 'Remove one of the two.');
      imported.add(name);
    }
  }
  for (const clause of exports) {
    const key = ['bundle-version', 'bundle-symbolic-name'].find((name) => clause.attributes.has(name));
    if (key)
      throw new Refusal(
        'malformed-manifest',
        clause,
        `An export cannot have "${key}".`,
        'Remove it. A package has its own "version".',
      );
  }
}

/**
 * Reports a blank line that cuts headers off. In a signed archive, further sections follow a blank line too, but they
 * hold none of our headers.
 */
function checkBlankLine({ blankLine, rest }: Sections, effective: ReadonlyMap<string, Header>): Fault[] {
  const lost = rest.map((text) => text.split(':', 1)[0]!).filter((name) => USED_KEYS.has(name.toLowerCase()));
  if (/^ +\S/.test(rest.find((text) => text !== '') ?? '')) lost.unshift('the rest of the header above');
  if (lost.length === 0) return [];
  const position = { line: blankLine, column: 1 };
  const message = `The blank line ${blankLine} ends the manifest, which cuts off ${listOf(lost)}.`;
  const refusal = new Refusal('manifest-blank-line', position, message, 'Remove the blank line.');
  if (!effective.has('bundle-symbolicname')) throw refusal;
  return [refusal.fault];
}
