/** Puts the resolver's failures into words. */
import type { Problem } from '../../api';
import { type Explanation, fault, listOf, problemIn, quote } from '../descriptors/problems';
import { ANY, formatRange, formatVersion } from '../descriptors/version';
import { Guesser } from '../guesser';
import { mismatchOf, type Need, type Node } from './graph';
import { areRivals, type Failure } from './select';

const LONGEST_PATH = 12;

export class Explainer {
  /** For each bundle that failed because another did: the bundle at the root of the failure. */
  private readonly roots = new Map<Node, Node>();
  private readonly ids = new Guesser(() => this.nodes.map(({ bundle }) => bundle.id));
  private readonly packages = new Guesser(() =>
    this.nodes.flatMap(({ bundle }) => bundle.descriptors.manifest.exports.map(({ name }) => name)),
  );

  constructor(
    private readonly nodes: readonly Node[],
    private readonly failures: ReadonlyMap<Node, Failure>,
  ) {
    for (const [node, failure] of failures) {
      const cause = failure.kind === 'unmet' ? this.causeOf(failure.need) : undefined;
      if (cause) this.roots.set(node, this.roots.get(cause) ?? cause);
    }
  }

  /** Every requirement that nothing installed matches is reported at once, so that one round of edits mends them. */
  problemsOf(node: Node): Problem[] {
    const failure = this.failures.get(node);
    if (!failure || failure.kind === 'disabled') return [];
    const { id, descriptors } = node.bundle;
    const report = (explanation: Explanation, position = descriptors.manifest.idPosition): Problem =>
      problemIn(
        id,
        descriptors.manifestFile,
        fault(explanation.code, position, explanation.message, explanation.remedy),
      );
    if (failure.kind === 'displaced') return [report(this.explainContest(node))];
    return node.needs
      .filter((need) => need === failure.need || (!need.requirement.optional && need.candidates.length === 0))
      .map((need) => report(need === failure.need ? this.explain(node) : this.explainMismatch(need), need.requirement));
  }

  /** For a bundle that failed. */
  explain(node: Node): Explanation {
    const failure = this.failures.get(node)!;
    switch (failure.kind) {
      case 'disabled':
        return {
          code: 'unresolved-dependency',
          message: `${node.bundle.id} is disabled.`,
          remedy: `Enable ${node.bundle.id}.`,
        };
      case 'displaced':
        return this.explainContest(node);
      case 'cycle':
        return explainCycle(node, failure.cycle);
      case 'unmet':
        return this.roots.has(node) ? this.explainChain(failure.need) : this.explainMismatch(failure.need);
    }
  }

  /**
   * The best candidate that has failed. A candidate that is not among the failures had lost a contest at the time when
   * the need's owner was ruled out.
   */
  private causeOf({ candidates }: Need): Node | undefined {
    return candidates.find((candidate) => this.failures.has(candidate));
  }

  private explainChain(need: Need): Explanation {
    const root = this.roots.get(need.owner)!;
    const failure = this.failures.get(root)!;
    const { message, remedy } = failure.kind === 'unmet' ? this.explainMismatch(failure.need) : this.explain(root);
    const { id, version } = this.causeOf(need)!.bundle;
    const subject = need.requirement.kind === 'package' ? `whose exporter ${id} ${version}` : 'which';
    return {
      code: 'unresolved-dependency',
      message: `${demandOf(need)}, ${subject} is not resolved: ${message}`,
      remedy,
    };
  }

  private explainMismatch(need: Need): Explanation {
    const { requirement, offers } = need;
    const { kind, name } = requirement;
    const demand = demandOf(need);
    const mistyped = ['resolution', 'visibility'].find((key) => requirement.attributes.has(key));
    const directive = mistyped && `Write ${mistyped}:=${requirement.attributes.get(mistyped)}, with a colon.`;
    if (offers.length === 0) {
      const message = `${demand}, which ${kind === 'package' ? 'no bundle exports' : 'is not installed'}.`;
      const install =
        kind === 'package'
          ? `Install a bundle that has "Export-Package: ${name}"`
          : `Put ${name} into the plug-ins folder`;
      const optional = kind === 'host' ? '' : ', or add ";resolution:=optional"';
      return {
        code: 'missing-dependency',
        message,
        remedy: directive ?? this.guess(need) ?? `${install}${optional}.`,
      };
    }
    if (need.candidates.length > 0) {
      const message = `${demand}, which cannot be resolved together with it.`;
      return {
        code: 'unresolved-dependency',
        message,
        remedy: 'Keep one version of each singleton in the plug-ins folder.',
      };
    }
    const mismatches = offers.map((offer) => mismatchOf(requirement, offer)!);
    const condition = mismatches.find((mismatch) => 'name' in mismatch);
    if (condition?.kind === 'mandatory') {
      const message = `${demand}, which is offered only to those who name the attribute "${condition.name}".`;
      return { code: 'attribute-mismatch', message, remedy: `Add ";${condition.name}=" with the provider's value.` };
    }
    if (condition) {
      const message = `${demand} with ${condition.name}=${quote(requirement.attributes.get(condition.name)!)}, which no provider declares.`;
      const remedy =
        condition.name === 'version' ? 'Write bundle-version instead of version.' : 'Correct or remove the attribute.';
      return { code: 'attribute-mismatch', message, remedy: directive ?? remedy };
    }
    if (mismatches.every((mismatch) => mismatch.kind === 'fragment')) {
      return {
        code: 'missing-dependency',
        message: `${demand}, which is a fragment.`,
        remedy: 'Name its host instead.',
      };
    }
    const found = offers.map(({ node: { bundle }, capability }) =>
      kind === 'package'
        ? `${formatVersion(capability.version)} (from ${bundle.id} ${bundle.version})`
        : bundle.version,
    );
    const message = `${demand}, but only ${listOf(found)} ${found.length > 1 ? 'were' : 'was'} found.`;
    return { code: 'wrong-version', message, remedy: 'Install a version in that range, or change the range.' };
  }

  private explainContest(node: Node): Explanation {
    const { id, version, location } = node.bundle;
    const { bundle: winner } =
      this.nodes.find(({ bundle }) => bundle.id === id && bundle.descriptors.isPlatform) ??
      this.nodes.find((other) => !this.failures.has(other) && areRivals(other, node))!;
    if (winner.descriptors.isPlatform) {
      const message = `${id} is part of the platform, and cannot be replaced.`;
      return { code: 'duplicate-bundle', message, remedy: `Remove ${location}, or give it an id of its own.` };
    }
    if (winner.version === version) {
      const message = `${id} ${version} is installed twice, and the one at ${winner.location} is used.`;
      return { code: 'duplicate-bundle', message, remedy: `Remove ${location}, or give it another id or version.` };
    }
    const message = `${id} ${version} is not used, because it is a singleton and ${winner.version} (${winner.location}) is.`;
    return { code: 'singleton-conflict', message, remedy: 'Remove the version that you do not need.' };
  }

  private guess({ owner, requirement: { kind, name } }: Need): string | undefined {
    const question = (kind === 'package' ? this.packages : this.ids).guess(name, owner.bundle.id);
    return question && `${question} If not, install ${name}.`;
  }
}

function demandOf({ owner, requirement: { kind, name, range, bundleRange } }: Need): string {
  const verb = { bundle: 'requires', package: 'imports', host: 'is a fragment of' }[kind];
  const versions = range === ANY ? '' : ` ${formatRange(range)}${range.high ? '' : ' or later'}`;
  const from = kind === 'package' && bundleRange !== ANY ? ` from a bundle of version ${formatRange(bundleRange)}` : '';
  return `${owner.bundle.id} ${verb} ${name}${versions}${from}`;
}

function explainCycle(node: Node, cycle: readonly Node[]): Explanation {
  const start = cycle.indexOf(node);
  const steps = Array.from(
    { length: Math.min(cycle.length, LONGEST_PATH) },
    (_, step) => cycle[(start + step) % cycle.length]!.bundle.id,
  );
  const path = [...steps, ...(cycle.length > LONGEST_PATH ? ['…'] : []), node.bundle.id].join(' -> ');
  return {
    code: 'dependency-cycle',
    message: `${node.bundle.id} is part of a dependency cycle: ${path}.`,
    remedy: 'Remove one of these requirements, and make that call through an action handler, which needs none.',
  };
}
