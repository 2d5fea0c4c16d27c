/** Ends a page that hangs, and keeps the view or the bundle that caused the hang out of the next page. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type BrowserWindow, dialog, type WebContents } from 'electron';
import type { Workbench } from '../../api';
import type { Logger } from '../../host/log';
import type { Scripts } from '../../kernel/compiler/stacks';
import { ENABLE_ACTION } from '../../kernel/lifecycle/choices';
import type { Analysis } from '../../kernel/model';
import { PLATFORM } from '../../kernel/stores/log';
import { type Finding, listSuspects, readStack } from '../../kernel/watchdog/suspects';
import { messages } from '../../protocol/messages';
import type { Wording } from '../../protocol/product';
import type { HangSuspects } from '../../protocol/shell';
import { withDeadline } from '../../util/async';
import { Probe } from './probe';

/** For `forMs` after a restart, a page that stops answering is restarted again without asking the user. */
const PROBATION = { forMs: 30_000, silenceMs: 5000, pingEveryMs: 250 };
/** The same time that Chromium waits for a page to answer input before it calls the page unresponsive. */
const INPUT_LIMIT_MS = 15_000;
/** This many crashes in a row, each soon after the last, count as a lasting fault and not as an accident. */
const CRASHES = { inARow: 3, withinMs: 60_000 };

interface Dependencies {
  readonly window: BrowserWindow;
  readonly scripts: Pick<Scripts, 'culpritOf' | 'toSource'>;
  readonly log: Logger;
  readonly notify: Workbench['notify'];
  readonly word: Wording;
  analysis(): Analysis;
  disable(bundle: string): Promise<unknown>;
}

export class Hangs {
  /** The view or editor whose code the page last said it was running. */
  private busy?: string;
  private readonly held = new Set<string>();
  private closed: string[] = [];
  private asking?: AbortController;
  private probe?: Probe;
  private deaths = 0;
  private crashes = { count: 0, at: -Infinity };
  /** What to do about the culprit once the page has gone. It is set only while the page is being ended. */
  private verdict?: () => void;
  private isRevived = false;
  private isPinging = false;
  private isLeaving = false;

  constructor(private readonly deps: Dependencies) {
    deps.window.on('responsive', () => this.asking?.abort()).on('unresponsive', () => void this.ask());
    deps.window.webContents.on('render-process-gone', (_event, { reason }) => this.onPageGone(reason));
    this.followInput(deps.window.webContents);
    deps.window.webContents.on('did-create-window', ({ webContents }) => this.followInput(webContents));
  }

  /** For quitting. From now on, a page that hangs is closed without a question, and is not restarted. */
  leave(): void {
    this.isLeaving = true;
    this.asking?.abort();
  }

  noteBusy(id: string | undefined): void {
    this.busy = id;
  }

  /**
   * Tells a starting page which views to keep out. If the user has reloaded the page, no view is held back any more.
   */
  takeSuspects(): HangSuspects {
    if (!this.isRevived) this.held.clear();
    else if (this.probe) void this.watch(this.probe);
    this.isRevived = false;
    this.busy = undefined;
    return { held: [...this.held], closed: this.closed.splice(0) };
  }

  private followInput(page: WebContents): void {
    page.on('input-event', () => void (this.probe && this.checkAnswer(this.probe)));
  }

  /**
   * Chromium sends no `unresponsive` event while a debugger is attached. So once the probe is attached, this does that
   * check.
   */
  private async checkAnswer(probe: Probe): Promise<void> {
    if (this.isPinging || this.asking) return;
    const { deaths } = this;
    const { window } = this.deps;
    this.isPinging = true;
    const answered = probe.ping();
    const isHung = await withDeadline(answered, INPUT_LIMIT_MS, 'The page').then(
      () => false,
      () => true,
    );
    this.isPinging = false;
    // A page that stands at a breakpoint is not hung.
    if (!isHung || deaths !== this.deaths || window.isDestroyed() || window.webContents.isDevToolsOpened()) return;
    void answered.then(() => this.asking?.abort());
    await this.ask();
  }

  private async ask(): Promise<void> {
    const { window, log } = this.deps;
    if (this.isLeaving) return window.destroy();
    if (this.asking || this.verdict) return;
    const asking = (this.asking = new AbortController());
    log('warning', PLATFORM, 'The window is not responding');
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: messages.get('hang.question'),
      detail: messages.get('hang.detail'),
      buttons: [messages.get('hang.wait'), messages.get('hang.restart')],
      cancelId: 0,
      signal: asking.signal,
    });
    this.asking = undefined;
    if (response === 1 && !asking.signal.aborted) await this.restart();
  }

  private async watch(probe: Probe): Promise<void> {
    const { deaths } = this;
    const { window } = this.deps;
    const isSamePage = (): boolean => deaths === this.deaths && !window.isDestroyed();
    probe.attach();
    for (const end = performance.now() + PROBATION.forMs; performance.now() < end && isSamePage();) {
      try {
        await withDeadline(probe.ping(), PROBATION.silenceMs, 'The page');
      } catch {
        return isSamePage() && !this.isLeaving ? this.restart() : undefined;
      }
      await sleep(PROBATION.pingEveryMs);
    }
  }

  private async restart(): Promise<void> {
    if (this.verdict) return;
    const { window, scripts, analysis } = this.deps;
    this.asking?.abort();
    const isRepeat = this.probe !== undefined;
    const suspect = listSuspects(analysis()).find(({ id }) => id === this.busy);
    let finding: Finding | undefined = suspect && { bundle: suspect.bundle, suspects: [suspect] };
    this.verdict = () => (finding ? this.keepOut(finding) : isRepeat && this.holdAll('hanging'));
    if (this.probe) finding = readStack(await this.probe.halt(), analysis(), scripts) ?? finding;
    if (window.isDestroyed()) return;
    this.probe ??= new Probe(window.webContents);
    window.webContents.forcefullyCrashRenderer();
  }

  private onPageGone(reason: string): void {
    const { verdict, crashes } = this;
    this.deaths++;
    this.isRevived = true;
    this.verdict = undefined;
    this.asking?.abort();
    if (verdict) return verdict();
    if (reason !== 'crashed' && reason !== 'oom') return;
    const at = performance.now();
    this.crashes = { at, count: at - crashes.at < CRASHES.withinMs ? crashes.count + 1 : 1 };
    if (this.crashes.count === CRASHES.inARow) this.holdAll('crashing');
  }

  /**
   * Keeps the suspected views closed. If that cannot help, or was tried and has not helped, the whole bundle is
   * disabled.
   */
  private keepOut({ bundle, suspects, stack }: Finding): void {
    const { log, notify, word, disable } = this.deps;
    const fresh = suspects.filter(({ id }) => !this.held.has(id) || id === this.busy);
    const titles = new Intl.ListFormat('en').format(fresh.map(({ title }) => title));
    const message =
      fresh.length > 0
        ? `${bundle} hung the window. Its ${titles} ${fresh.length > 1 ? 'stay' : 'stays'} closed.`
        : `${bundle} hung the window, so it has been disabled.`;
    log('error', bundle, stack ? `${message}\n${stack}` : message);
    this.closed = fresh.map(({ id }) => id);
    for (const id of this.closed) this.held.add(id);
    const told = word(bundle, message, (name) =>
      messages.get(fresh.length > 0 ? 'hang.closed' : 'hang.disabled', { name }),
    );
    if (fresh.length > 0) return notify(told, { severity: 'warning' });
    const buttons = [{ label: messages.get('trouble.enable'), action: ENABLE_ACTION, variables: { id: bundle } }];
    disable(bundle).then(
      () => notify(told, { severity: 'warning', buttons }),
      (error) => log('error', bundle, 'It could not be disabled', error),
    );
  }

  private holdAll(trouble: 'hanging' | 'crashing'): void {
    const { log, notify, analysis } = this.deps;
    for (const { id } of listSuspects(analysis())) this.held.add(id);
    log('error', PLATFORM, messages.original('hang.repeated', { trouble }));
    notify(messages.get('hang.repeated', { trouble }), { severity: 'warning' });
  }
}
