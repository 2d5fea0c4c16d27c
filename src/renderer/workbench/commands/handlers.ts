import type { Actions, ConfigurationElement, Variables } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { testsIn } from '../../../protocol/conditions';
import { partStates } from '../../host/part-states';
import type { Command, Handler } from './command';
import type { ActivePart, CommandContext } from './context';
import { focusedElement, isAboutText } from './fields';

/** How a command stands in one context. */
export interface Resolution {
  readonly enabled: boolean;
  readonly checked?: boolean;
  /** Whether it is left to Electron. */
  readonly native: boolean;
  /** Who is blamed if it fails. */
  readonly bundle: string;
  run(variables: Variables): unknown;
}

type Found = Partial<Omit<Resolution, 'native'>>;

/** Finds who handles a command: the part itself, a `<handler>`, the workbench, or else the command's own action. */
export class Handlers {
  readonly own: (readonly [command: string, Handler])[] = [];
  private declared = new Map<string | undefined, ConfigurationElement[]>();
  /** A menu or the palette acts on what had the keyboard before it opened. */
  private focused: Element | null = null;

  constructor(
    private readonly context: CommandContext,
    private readonly actions: Actions,
  ) {}

  /** Of the handlers that apply, the one whose condition asks most wins. */
  declare(elements: readonly ConfigurationElement[]): void {
    const ranked = elements
      .map((element) => ({ element, tests: testsIn(element.attributes.when).length }))
      .toSorted((a, b) => b.tests - a.tests);
    this.declared = Map.groupBy(
      ranked.map(({ element }) => element),
      ({ attributes }) => attributes.command,
    );
  }

  noteFocus(): void {
    if (!document.activeElement?.closest('.wb-palette, [role=menu]')) this.focused = focusedElement();
  }

  /** Lets go of an element that has left the page. */
  prune(): void {
    if (!this.focused?.isConnected) this.focused = null;
  }

  resolve(command: Command, part: ActivePart | undefined): Resolution {
    const { context } = this;
    const { when, checked: checkedWhen } = command.element?.attributes ?? {};
    const found = this.find(command, part);
    const run = found?.run ?? command.run;
    const isAble = found ? found.enabled : command.isEnabled?.();
    return {
      enabled: run !== undefined && isAble !== false && context.holds(when, part),
      checked: found?.checked ?? (checkedWhen ? context.holds(checkedWhen, part) : command.checked),
      native: !found && command.native === true,
      bundle: found?.bundle ?? command.element?.contributor ?? WORKBENCH,
      run: (variables) => run?.({ ...context.variables(part), ...variables }),
    };
  }

  private find({ id, native }: Command, part: ActivePart | undefined): Found | undefined {
    if (native && this.focused?.closest('dialog')) return undefined;
    if (part?.tab !== this.context.part?.tab || !isAboutText(id, this.focused)) {
      const inPart = part && partStates.handlerOf(part.tab, id);
      if (inPart) return inPart;
      const element = this.declared.get(id)?.find(({ attributes }) => this.context.holds(attributes.when, part));
      const action = element?.attributes.action ?? '';
      if (element) return { bundle: element.contributor, run: (variables) => this.actions.run(action, variables) };
    }
    const handler = this.own.findLast(([command, each]) => command === id && each.isActive())?.[1];
    return handler && { enabled: handler.isEnabled?.(), run: () => handler.run() };
  }
}
