import type { Actions, ConfigurationElement, Variables } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { testsIn } from '../../../protocol/conditions';
import { groupBy } from '../../../util/group';
import type { Changing } from '../cell';
import type { Command, Handler } from './command';
import type { ActivePart, CommandContext } from './context';
import type { PartHandlers } from './part-handlers';

/** A command's state in one context, and who would handle it there. */
export interface Resolution {
  readonly enabled: boolean;
  readonly checked?: boolean;
  /** Whether it is left to Electron. */
  readonly native: boolean;
  /** Who is blamed if it fails. */
  readonly bundle: string;
  run(variables: Variables): unknown;
}

/** What has the keyboard or, while a menu or the palette is open, what had it before. A window provides this. */
export interface KeyboardFocus extends Changing {
  isInDialog(): boolean;
  /** Whether an editing command, such as Copy, is about the text there, and not about the part's items. */
  isAboutText(command: string): boolean;
}

interface Dependencies {
  readonly context: CommandContext;
  readonly actions: Pick<Actions, 'run'>;
  readonly focus: KeyboardFocus;
  readonly partHandlers: Pick<PartHandlers, 'find'>;
}

type Found = Partial<Omit<Resolution, 'native'>>;

/** Finds who handles a command: the part itself, a `<handler>`, the workbench, or else the command's own action. */
export class Handlers {
  readonly own: (readonly [command: string, Handler])[] = [];
  private declared = new Map<string | undefined, ConfigurationElement[]>();

  constructor(private readonly deps: Dependencies) {}

  /** If several handlers apply, the one whose condition has the most tests wins. */
  declare(elements: readonly ConfigurationElement[]): void {
    const ranked = elements
      .map((element) => ({ element, tests: testsIn(element.attributes.when).length }))
      .toSorted((a, b) => b.tests - a.tests);
    this.declared = groupBy(
      ranked.map(({ element }) => element),
      ({ attributes }) => attributes.command,
    );
  }

  resolve(command: Command, part: ActivePart | undefined): Resolution {
    const { context } = this.deps;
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
    const { context, actions, focus, partHandlers } = this.deps;
    if (native && focus.isInDialog()) return undefined;
    if (part?.tab !== context.part?.tab || !focus.isAboutText(id)) {
      const inPart = part && partHandlers.find(part.tab, id);
      if (inPart) return inPart;
      const element = this.declared.get(id)?.find(({ attributes }) => context.holds(attributes.when, part));
      const action = element?.attributes.action ?? '';
      if (element) return { bundle: element.contributor, run: (variables) => actions.run(action, variables) };
    }
    const handler = this.own.findLast(([command, each]) => command === id && each.isActive())?.[1];
    return handler && { run: () => handler.run() };
  }
}
