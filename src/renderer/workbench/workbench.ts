import type { DockviewApi } from 'dockview-react';
import { createContext, useContext } from 'react';
import type { NotificationOptions } from '../../api';
import { isNamed, messageOf } from '../../util/errors';
import type { Workspace } from '../../protocol/layout';
import { WORKBENCH } from '../../protocol';
import type { Aftermath, Session, Theme } from '../../protocol/shell';
import type { WorkbenchContext } from '../context';
import { Cell } from './cell';
import { createCommands } from './commands';
import { changingCommands, fixedCommands, type Parts as Targets } from './commands/catalogue';
import type { Commands } from './commands/commands';
import type { Menus } from './commands/menus';
import { checkRatios, type Elements, follow, nameOf } from './contributions';
import { Dialogs, type Offer } from './dialogs/dialogs';
import { Dock } from './dock/dock';
import { Quarantine } from './dock/quarantine';
import type { Documents } from './documents/documents';
import { addFileCommands } from './editors/commands';
import { Editors } from './editors/editors';
import { EditorTabs } from './editors/tabs';
import { checkOptions, Notifications } from './notifications';
import { Parts } from './parts';
import { Perspectives } from './perspectives';
import { followTheme } from './theme';
import { ViewStates } from './view-states';

/** The workbench's state, apart from how it is drawn. */
export class Workbench {
  readonly contributed: Readonly<Record<'views' | 'editors' | 'perspectives' | 'commands', Cell<Elements>>>;
  readonly workspace: Cell<Workspace>;
  readonly theme: Cell<Theme>;
  readonly notifications = new Notifications();
  readonly commands: Commands;
  readonly menus: Menus;
  readonly dialogs = new Dialogs();
  /** The ids of the views that show an error. */
  readonly failedViews = new Cell<readonly string[]>([]);
  readonly tabs: EditorTabs;
  readonly quarantine: Quarantine;
  /** These exist once dockview does, which is before anyone can run a command. */
  dock!: Dock;
  perspectives!: Perspectives;
  editors!: Editors;
  parts!: Parts;

  constructor(
    readonly context: WorkbenchContext,
    readonly session: Session,
    readonly documents: Documents,
  ) {
    const { registry } = context.api;
    this.contributed = {
      views: follow(registry, 'views'),
      editors: follow(registry, 'editors'),
      perspectives: follow(registry, 'perspectives'),
      commands: follow(registry, 'commands'),
    };
    ({ commands: this.commands, menus: this.menus } = createCommands({
      ...context,
      keys: session.keys,
      dialogs: this.dialogs,
      perspective: () => this.perspectives?.current.get() ?? '',
      describe: (tab) => this.parts.describe(tab),
      attempt: (...work) => this.attempt(...work),
    }));
    this.quarantine = new Quarantine(context.desktop);
    this.theme = followTheme(context);
    this.workspace = new Cell(session.workspace);
    this.workspace.subscribe(() => void context.desktop.saveWorkspace(this.workspace.get()));
    this.tabs = new EditorTabs(documents, this.workspace);
  }

  start(api: DockviewApi): void {
    const { contributed, workspace, session } = this;
    this.dock = new Dock(api);
    this.perspectives = new Perspectives(this.dock, {
      ...contributed,
      workspace,
      editors: this.tabs.all,
      initial: session.product.perspective,
    });
    this.addCommands();
    this.startEditors();
    this.keepOut(api, session.aftermath);
    this.offerNewViews();
    this.reportRatios();
    this.dock.focus();
  }

  notify(bundle: string, message: string, options?: NotificationOptions): void {
    checkOptions(options);
    const buttons = (options?.buttons ?? []).map(({ label, action, variables }) => ({
      label,
      run: () => this.attempt(bundle, label, () => this.context.api.actions.run(action, variables)),
    }));
    this.notifications.add({ bundle, message: String(message), severity: options?.severity ?? 'info', buttons });
  }

  /**
   * Does something that the user asked for. If it fails, they are told, and it is logged against `bundle`. Being
   * cancelled is no failure.
   */
  async attempt(bundle: string, label: string, work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (isNamed(error, 'AbortError')) return this.notify(bundle, messageOf(error));
      const what = `"${label.replace(/…$/, '')}" failed`;
      this.context.blame(bundle, what, error);
      this.notify(bundle, `${what}: ${messageOf(error)}`, { severity: 'error' });
    }
  }

  /** Asks whether to install those of `paths` that are bundles, and says what is wrong with the others. */
  async offerInstall(paths: readonly string[]): Promise<void> {
    const offers: Offer[] = [];
    for (const path of paths) {
      try {
        offers.push({ ...(await this.context.desktop.examine(path)), path });
      } catch (error) {
        this.notify(WORKBENCH, messageOf(error), { severity: 'error' });
      }
    }
    if (offers.length > 0) void this.dialogs.open({ kind: 'install', offers });
  }

  setIntroduced(introduced: boolean): void {
    this.workspace.set({ ...this.workspace.get(), introduced });
  }

  /** An editor keeps its tab, which may stand for unsaved work. */
  private keepOut({ panels }: DockviewApi, { held, closed }: Aftermath): void {
    const { views, editors } = this.contributed;
    for (const element of held.flatMap((id) => views.get().get(id) ?? editors.get().get(id) ?? [])) {
      this.quarantine.held.add(element);
    }
    for (const { id } of panels) if (closed.includes(this.parts.describe(id).view ?? '')) this.dock.remove(id);
  }

  private startEditors(): void {
    const { contributed, workspace, documents, tabs, dock, dialogs, notifications, commands } = this;
    const { desktop } = this.context;
    const shared = { contributed: contributed.editors, workspace, documents, tabs, dock, desktop, dialogs };
    const editors = (this.editors = new Editors({ ...shared, notifications }));
    const states = new ViewStates(this.session.viewStates, desktop);
    this.parts = new Parts({ ...shared, views: contributed.views, editors, states, context: commands.context });
    addFileCommands(commands, { ...shared, editors });
  }

  private addCommands(): void {
    const { context, contributed, theme, dock, perspectives, dialogs, notifications, commands } = this;
    const parts: Targets = {
      context,
      contributed,
      theme,
      dock,
      perspectives,
      dialogs,
      notifications,
      productName: this.session.product.name,
      offerInstall: (paths) => this.offerInstall(paths),
      closeTab: () => dock.active && this.parts.close([dock.active.id]),
      introduce: () => this.setIntroduced(false),
    };
    const fixed = fixedCommands(parts);
    commands.add(
      () => [...fixed, ...changingCommands(parts)],
      ...Object.values(contributed),
      perspectives.current,
      theme,
    );
  }

  /** A view that arrives without opening would go unnoticed. */
  private offerNewViews(): void {
    const { views } = this.contributed;
    const known = new Set(views.get().keys());
    views.subscribe(() => {
      for (const [id, view] of views.get()) {
        if (known.has(id)) continue;
        known.add(id);
        if (this.dock.isOpen(id)) continue;
        this.notifications.add({
          bundle: view.contributor,
          message: `The view "${nameOf(view)}" is now available.`,
          severity: 'info',
          buttons: [{ label: 'Show View', run: () => this.commands.run(`view:${id}`) }],
        });
      }
    });
  }

  private reportRatios(): void {
    const { views, perspectives } = this.contributed;
    const report = (): void => {
      const places = [...perspectives.get().values()].flatMap((perspective) => perspective.getChildren());
      this.context.api.problems.set('ratios', checkRatios([...views.get().values(), ...places]));
    };
    views.subscribe(report);
    perspectives.subscribe(report);
    report();
  }
}

export const WorkbenchProvider = createContext<Workbench | undefined>(undefined);

export function useWorkbench(): Workbench {
  const workbench = useContext(WorkbenchProvider);
  if (!workbench) throw new Error('This component belongs inside the workbench');
  return workbench;
}
