import { type Variables, workbench } from 'penumbra-rcp';
import type { ActionHandler } from 'penumbra.actions';

/**
 * Runs from the Tools menu, from any bundle by `actions.run('__ID__.greet', { name: 'Ada' })`, and by
 * `penumbra run --headless --action __ID__.greet --var name=Ada`.
 */
export class Greet implements ActionHandler<string> {
  run({ name = 'world' }: Variables): string {
    const greeting = `Hello, ${String(name)}!`;
    workbench.notify(greeting);
    return greeting;
  }
}
