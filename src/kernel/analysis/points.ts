import type { Problem } from '../../api';
import { type Explanation, quote } from '../descriptors/problems';
import { trim } from '../descriptors/source-text';
import { Guesser } from '../guesser';
import type { InstalledBundle } from '../model';
import type { Resolution } from '../resolver';
import type { Schema } from '../schema/model';
import { declarationsOf, type DeclaredExtension, type DeclaredPoint } from './declarations';
import { xmlProblem } from './report';
import { loadSchema } from './schemas';

const ADD_INSTRUCTION = 'Put <?eclipse version="3.4"?>, with double quotes, before the root element';

/** The extension points of the resolved bundles, and why any other is missing. */
export class Points {
  readonly problems: Problem[] = [];
  private readonly points = new Map<string, DeclaredPoint>();
  private readonly schemas = new Map<string, Schema | undefined>();
  /** The points whose dotted id got the bundle's id in front, by the id that their author probably meant. */
  private readonly prefixed = new Map<string, DeclaredPoint>();
  private readonly ids = new Guesser(() => this.points.keys());
  /** The unresolved bundles, by the ids of the points that they declare. */
  private unresolvedOwners?: Map<string, InstalledBundle>;

  /** Of two points with one id, the first wins. `named` has the preferred bundle of every installed id. */
  constructor(
    declared: readonly DeclaredPoint[],
    private readonly named: ReadonlyMap<string, InstalledBundle>,
    private readonly resolution: Resolution,
  ) {
    for (const point of declared) this.add(point);
  }

  get(id: string): DeclaredPoint | undefined {
    return this.points.get(id);
  }

  schemaOf(id: string): Schema | undefined {
    return this.schemas.get(id);
  }

  /** For an extension whose point is not there. */
  explainAbsence({ author, element, data: { point } }: DeclaredExtension): Explanation {
    const unknown = `No bundle declares the extension point ${quote(point)}`;
    const prefixed = this.prefixed.get(point);
    if (prefixed) {
      const message = `${unknown}. The one in ${prefixed.author.id} became ${prefixed.data.id}, for want of <?eclipse version?>.`;
      return {
        code: 'unknown-point',
        message,
        remedy: `${ADD_INSTRUCTION} of ${prefixed.author.descriptors.xmlFile}.`,
      };
    }
    const namespace = point.slice(0, point.lastIndexOf('.'));
    const owner = this.named.get(namespace);
    const unresolved = this.findUnresolvedOwner(point);
    const waits = `This extension waits for the point ${point}`;
    if (unresolved) {
      const message = `${waits}, whose bundle is not resolved: ${this.resolution.whyUnresolved(unresolved)}`;
      return { code: 'point-unavailable', message, remedy: `It is used as soon as ${unresolved.id} resolves.` };
    }
    if (owner?.descriptors.xmlFile && !owner.descriptors.xml) {
      return {
        code: 'point-unavailable',
        message: `${waits}, whose bundle has a malformed descriptor.`,
        remedy: `Mend ${owner.descriptors.xmlFile}.`,
      };
    }
    if (
      !owner &&
      author.descriptors.manifest.requirements.some(({ name, optional }) => optional && name === namespace)
    ) {
      return {
        code: 'point-unavailable',
        message: `${waits} of the optional bundle ${namespace}.`,
        remedy: `Install ${namespace} to use it.`,
      };
    }

    const remedy =
      this.ids.guess(point) ??
      this.ids.guess(trim(element.attributes.point!)) ??
      'Correct the id, or install the bundle that declares it. The extension waits until then.';
    return { code: 'unknown-point', message: `${unknown}.`, remedy };
  }

  private add(point: DeclaredPoint): void {
    const { author, element, data } = point;
    const first = this.points.get(data.id);
    if (first) {
      const message = `${author.id} declares the point ${data.id}, which ${first.author.id} has declared already.`;
      this.problems.push(
        xmlProblem(author, element, 'id', { code: 'duplicate-point', message, remedy: 'Give it another id.' }),
      );
      return;
    }
    this.points.set(data.id, point);
    this.schemas.set(
      data.id,
      loadSchema(point, (id) => this.named.get(id), this.problems),
    );
    const written = trim(element.attributes.id!);
    if (written.includes('.') && written !== data.id) {
      this.prefixed.set(written, point);
      const message = `The point ${quote(written)} became ${data.id}, because the file lacks <?eclipse version="3.2"?> or a later 3.x.`;
      this.problems.push(
        xmlProblem(author, element, 'id', {
          code: 'prefixed-point-id',
          message,
          remedy: `${ADD_INSTRUCTION}, or use an id without dots.`,
        }),
      );
    }
  }

  private findUnresolvedOwner(id: string): InstalledBundle | undefined {
    this.unresolvedOwners ??= new Map(
      [...this.named.values()]
        .filter((bundle) => this.resolution.whyUnresolved(bundle) !== undefined)
        .flatMap((bundle) =>
          declarationsOf({ bundle, fragments: [] }).points.map(({ data }) => [data.id, bundle] as const),
        ),
    );
    return this.unresolvedOwners.get(id);
  }
}
