import type { Disposable, QuitListener } from '../api';
import type { KernelServices } from '../protocol';
import { ignore } from '../util/async';
import type { Scope } from './scope';

/** The listeners of `platform.onQuit` in one host. The kernel knows which bundles have any, and asks only those. */
export class QuitListeners {
  private readonly listeners = new Set<{ readonly scope: Scope; readonly listener: QuitListener }>();

  constructor(private readonly kernel: Pick<KernelServices, 'watchQuit'>) {}

  add(scope: Scope, listener: QuitListener): Disposable {
    if (typeof listener !== 'function') throw new TypeError('onQuit() needs a function');
    const entry = { scope, listener };
    const tell = (): void => {
      const isWatching = [...this.listeners].some((other) => other.scope === scope);
      this.kernel.watchQuit(scope.owner.run, isWatching).catch(ignore);
    };
    const release = (): void => void (this.listeners.delete(entry) && tell());
    this.listeners.add(entry);
    tell();
    const disown = scope.own({ kind: 'listener', name: 'quit', release });
    return { dispose: () => [disown, release].forEach((stop) => stop()) };
  }

  /** Gives a bundle's reasons not to quit. A listener that fails has none. */
  async ask(run: number): Promise<string[]> {
    const asked = [...this.listeners].filter(({ scope }) => scope.owner.run === run);
    const answers = asked.map(async ({ scope, listener }) => {
      try {
        return await scope.enter(listener);
      } catch (error) {
        return scope.blame('A quit listener failed', error);
      }
    });
    return (await Promise.all(answers)).flatMap((reason) => (typeof reason === 'string' && reason) || []);
  }
}
