import type { Problem } from '../../api';
import type { ExtensionData } from '../../protocol/contribution';
import { POLICY_POINT } from '../../protocol/policy';
import { PREFERENCES_POINT } from '../../host/preferences';
import { hasLibrary } from '../bundles/libraries';
import { addTo, Memo } from '../collections';
import { type Explanation, fault, problemIn, SEVERITIES } from '../descriptors/problems';
import type { EntryPoint, InstalledBundle } from '../model';
import type { Wiring } from '../resolver';
import { completeElement, type Reference, validateExtension, type Validation } from '../schema/validate';
import type { DeclaredExtension } from './declarations';
import type { Points } from './points';
import { checkAllowance } from './policy';
import { checkPreference } from './preferences';
import type { References } from './references';
import { xmlProblem } from './report';
import { explainMissingPackage, findClass, findPackageFiles } from './sources';

/** Checks of an extension that its point's schema cannot express. */
const FURTHER_CHECKS = new Map([
  [PREFERENCES_POINT, checkPreference],
  [POLICY_POINT, checkAllowance],
]);

const validations = new Memo<DeclaredExtension, Validation>();
const completions = new Memo<DeclaredExtension, ExtensionData>();

/** Checks what resolved bundles declare, and gathers the problems. */
export class Checker {
  readonly problems: Problem[] = [];
  readonly entryPoints = new Map<InstalledBundle, EntryPoint[]>();

  constructor(
    private readonly points: Points,
    private readonly references: References,
    private readonly descriptorsOnly: boolean,
  ) {}

  /** Gives the extension as consumers get it, or nothing if `<extension>` itself has an error. */
  checkExtension(extension: DeclaredExtension): ExtensionData | undefined {
    const { author, host, element, data } = extension;
    const point = this.points.get(data.point);
    const schema = this.points.schemaOf(data.point);
    if (!point) this.problems.push(xmlProblem(author, element, 'point', this.points.explainAbsence(extension)));
    if (!point || !schema) return data;
    if (schema.elements.get('extension')?.internal && point.host !== host) {
      const message = `The point ${data.point} is internal to ${point.host.id}.`;
      this.problems.push(
        xmlProblem(author, element, 'point', {
          code: 'internal-point',
          message,
          remedy: 'Use a public point: this one may change.',
        }),
      );
    }

    const { faults, invalid, references } = validations.get(extension, [schema], () =>
      validateExtension(element, schema, author.descriptors.xml!.source),
    );
    for (const found of faults) this.problems.push(problemIn(author.id, data.file, found));
    const withheld = new Set(invalid);
    const checkFurther = FURTHER_CHECKS.get(data.point);
    for (const child of checkFurther ? element.children : []) {
      const objection = !withheld.has(child) && checkFurther?.(child);
      if (!objection) continue;
      this.problems.push(xmlProblem(author, child, ...objection));
      withheld.add(child);
    }
    const report = (reference: Reference, explanation: Explanation): void => {
      this.problems.push(xmlProblem(author, reference.position(), undefined, explanation));
      if (SEVERITIES[explanation.code] === 'error') withheld.add(reference.element);
    };
    for (const reference of references) {
      const explanation = this.checkReference(extension, reference);
      if (explanation) report(reference, explanation);
    }
    for (const reference of references) {
      const explanation =
        reference.rule.unique && !withheld.has(reference.element) && this.references.claim(extension, reference);
      if (explanation) report(reference, explanation);
    }
    if (withheld.has(element)) return undefined;
    return completions.get(extension, [schema, ...withheld], () => {
      const elements = completeElement(element, schema, withheld).children;
      return elements === data.elements ? data : { ...data, elements };
    });
  }

  /** Looks for the code that the manifests name. */
  checkManifests(wiring: Wiring): void {
    if (this.descriptorsOnly) return;
    const { bundle } = wiring;
    const { activator } = bundle;
    if (activator) {
      const lookup = findClass(wiring, activator.className);
      const report = (message: string, remedy: string): void =>
        void this.problems.push(
          problemIn(bundle.id, activator.file, fault('invalid-activator', activator, message, remedy)),
        );
      if (!lookup.found) report(lookup.message, lookup.remedy);
      else if (lookup.side === 'main') addTo(this.entryPoints, bundle, lookup);
      else
        report(`The activator is ${lookup.source.path}, but activators run in the main process.`, 'Move it to main/.');
    }
    for (const { id, descriptors } of [bundle, ...wiring.fragments]) {
      for (const exported of descriptors.manifest.exports) {
        const files = findPackageFiles(wiring, exported.name);
        for (const file of files) addTo(this.entryPoints, bundle, file);
        if (files.length > 0 || hasLibrary(bundle.files, exported.name)) continue;
        const { code, message, remedy } = explainMissingPackage(wiring, exported.name);
        this.problems.push(problemIn(id, descriptors.manifestFile, fault(code, exported, message, remedy)));
      }
    }
  }

  private checkReference({ host }: DeclaredExtension, reference: Reference): Explanation | undefined {
    const { rule, value } = reference;
    if (rule.type === 'identifier') return this.references.checkIdentifier(reference);
    if (this.descriptorsOnly || (value === '' && !rule.required)) return undefined;
    if (rule.type === 'resource') return this.references.checkResource(host, value);
    if (rule.type !== 'class') return undefined;
    const lookup = this.references.findClass(host, value);
    if (!lookup.found) return lookup;
    addTo(this.entryPoints, lookup.owner!, lookup);
    return undefined;
  }
}
