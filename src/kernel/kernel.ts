import { join } from 'node:path';
import type { Api } from '../host/api-types';
import { ignore, throttle } from '../util/async';
import { Emitter } from '../util/emitter';
import { Host } from '../host/host';
import type { ConsoleWrite, Side, Topic } from '../protocol';
import { Compiler } from './compiler/compiler';
import { Scripts } from './compiler/stacks';
import type { Inventory } from './disk/inventory';
import { ConsoleStore } from './stores/consoles';
import { JobBoard } from './stores/job-board';
import { LogStore, PLATFORM } from './stores/log';
import { openLogFile } from './stores/log-file';
import { ProblemStore } from './stores/problems';
import { openSettings, type Settings } from './stores/settings';
import { Activation } from './lifecycle/activation';
import { createEnvironment } from '../node-host/environment';
import { Lifecycle } from './lifecycle/lifecycle';
import { Linker } from './lifecycle/linker';
import { Owners } from '../node-host/owners';
import { Updater } from './lifecycle/updater';
import { type Native, WindowLink } from './hosts/window-link';

const ANNOUNCE_EVERY_MS = 30;
const HOST_BUNDLE = 'penumbra.runtime';

export interface KernelOptions {
  readonly dataFolder: string;
  readonly safeMode?: boolean;
  readonly native?: Native;
}

/** The platform in the main process: its parts, and how they are joined. Nothing runs until `start`. */
export class Kernel {
  /** Tells of each line that is written to a console. */
  readonly printed = new Emitter<ConsoleWrite>();
  /** Tells which bundle's code the process has entered; none, when it leaves it. */
  readonly ownerChanged = new Emitter<string | undefined>();
  readonly owners = new Owners((bundle) => this.ownerChanged.emit(bundle));
  readonly scripts = new Scripts();
  readonly log = new LogStore(this.scripts, () => this.announce('log'));
  readonly consoles = new ConsoleStore(() => this.announce('consoles'));
  readonly problems = new ProblemStore(() => this.announce('problems'));
  readonly jobs = new JobBoard(
    (side, id) => this.cancelJob(side, id),
    () => this.announce('jobs'),
  );
  readonly lifecycle: Lifecycle = new Lifecycle(this);
  readonly activation: Activation = new Activation(this);
  readonly linker: Linker = new Linker(this);
  readonly updater: Updater = new Updater(this);
  readonly compiler: Compiler;
  readonly window: WindowLink;
  readonly host: Host;
  readonly settings: Settings;
  private readonly announcers = new Map<Topic, () => void>();

  constructor(
    readonly inventory: Inventory,
    readonly options: KernelOptions,
  ) {
    const { dataFolder, native } = options;
    this.compiler = new Compiler(join(dataFolder, 'cache'));
    this.window = new WindowLink(this, native);
    this.host = new Host(createEnvironment(this));
    this.log.added.on(openLogFile(join(dataFolder, 'penumbra.log'), (message) => this.report(message)));
    this.settings = openSettings(dataFolder, (message) => this.report(message));
    this.host.preferences.update(this.settings.preferences.value);
  }

  /** The API as a bundle sees it, for whoever hosts the kernel. */
  get api(): Api {
    return this.host.guest(this.lifecycle.platformRun(HOST_BUNDLE).run).api;
  }

  /** Resolves once the registry is filled. The activators are under way by then. */
  start(): Promise<void> {
    return this.updater.launch();
  }

  async stop(): Promise<void> {
    await this.updater.close();
    this.window.close();
    await this.host.release(this.lifecycle.platformRun(HOST_BUNDLE).run);
    await this.lifecycle.quit();
    this.compiler.prune();
    this.log.summarize();
    this.owners.close();
  }

  print(line: ConsoleWrite): void {
    const mapped = line.text.includes('bundle-') ? { ...line, text: this.scripts.toSource(line.text) } : line;
    this.consoles.write(mapped);
    this.printed.emit(mapped);
  }

  /** Says that something of the user's could not be read or saved. */
  report(message: string): void {
    if (this.options.native) this.log.write('error', PLATFORM, message);
    this.window.workbenchFor(PLATFORM).notify(message, { severity: 'error' });
  }

  /** Tells both processes that something they can read has changed. */
  announce(topic: Topic): void {
    let announcer = this.announcers.get(topic);
    if (!announcer) {
      const tell = (): void => {
        this.host.topics[topic].emit();
        this.window.services?.announce(topic).catch(ignore);
      };
      this.announcers.set(topic, (announcer = throttle(ANNOUNCE_EVERY_MS, tell)));
    }
    announcer();
  }

  private async cancelJob(side: Side, id: string): Promise<void> {
    if (side === 'main') this.host.jobs.get(id)?.();
    else await this.window.services?.cancelJob(id).catch(ignore);
  }
}
