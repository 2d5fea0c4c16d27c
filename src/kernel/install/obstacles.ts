import { messages } from '../../protocol/messages';
import { InstallError } from './errors';

/** A new bundle that would be `unresolved` or is `faulty`, or an installed `dependent` that would stop working. */
export interface Obstacle {
  readonly id: string;
  readonly name: string;
  readonly kind: 'unresolved' | 'faulty' | 'dependent';
  /** A sentence for the user. */
  readonly message: string;
  /** The same for an author. */
  readonly detail: string;
  /** The ids of the bundles of the change that may be its cause. */
  readonly suspects: readonly string[];
}

/** The refusal of a change after which not every bundle would work. */
export class ObstacleError extends InstallError {
  constructor(readonly obstacles: readonly Obstacle[]) {
    const { reasons, detail } = explainObstacles(obstacles);
    super(messages.get('install.refused', { reasons }), { detail });
  }
}

export function explainObstacles(obstacles: readonly Obstacle[]): { reasons: string; detail: string } {
  return {
    reasons: [...new Set(obstacles.map(({ message }) => message))].join(' '),
    detail: obstacles.map(({ detail }) => detail).join('\n'),
  };
}
