import type { WebContents } from 'electron';
import { deferred, ignore, withDeadline } from '../../util/async';

const PAUSE_LIMIT_MS = 2000;

interface Frame {
  readonly location: { readonly scriptId: string; readonly lineNumber: number; readonly columnNumber?: number };
}

/**
 * A debugger that is attached to the page. It can inspect an endless loop only if it was attached before the loop
 * began. It costs memory and speed, so it is created only after a page has hung once.
 */
export class Probe {
  private readonly urls = new Map<string, string>();
  private paused = deferred<readonly Frame[]>();

  constructor(private readonly page: WebContents) {
    page.debugger.on('message', (_event, method, data) => {
      if (method === 'Debugger.scriptParsed' && data.url) this.urls.set(data.scriptId, data.url);
      if (method === 'Debugger.paused') this.paused.resolve(data.callFrames);
    });
  }

  /** Call this for each new process of the page. */
  attach(): void {
    this.urls.clear();
    if (this.page.debugger.isAttached()) this.page.debugger.detach();
    this.page.debugger.attach();
    this.send('Debugger.enable', { maxScriptsCacheSize: 0 }).catch(ignore);
    // A `debugger` statement must not stop the page.
    this.send('Debugger.setBreakpointsActive', { active: false }).catch(ignore);
  }

  /** Resolves when the page has had a turn. */
  async ping(): Promise<void> {
    await this.send('Runtime.evaluate', { expression: '0' }).catch(ignore);
  }

  /** Stops the page for good, and gives where it was: one line of a stack trace for each frame, the innermost first. */
  async halt(): Promise<string[]> {
    this.paused = deferred();
    this.send('Debugger.pause').catch(ignore);
    const frames = await withDeadline(this.paused.promise, PAUSE_LIMIT_MS, 'Pausing').catch(() => []);
    return frames.map(
      ({ location: { scriptId, lineNumber, columnNumber = 0 } }) =>
        `    at ${this.urls.get(scriptId)}:${lineNumber + 1}:${columnNumber + 1}`,
    );
  }

  private async send(method: string, parameters?: object): Promise<void> {
    await this.page.debugger.sendCommand(method, parameters);
  }
}
