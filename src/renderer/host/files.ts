/** Lets a bundle's code in the window name its files by URL, and start workers from them. */
import { type Linkage, type ModuleScope, WINDOW_ENV } from '../../host/definitions';
import { ORIGIN } from '../../protocol';

interface FileGlobals {
  /** The URL of the bundle's root. */
  readonly filesUrl: string;
  readonly env: object;
  readonly Worker: typeof Worker;
  /** The `import.meta` of a file. */
  metaOf(path: string): object;
}

const BUNDLES = `${ORIGIN}/bundles/`;
const made = new WeakMap<Linkage, FileGlobals>();

/** The bundle's globals, with those that have to do with its files. */
export function withFiles(linkage: Linkage): FileGlobals {
  let globals = made.get(linkage);
  if (!globals) {
    const filesUrl = `${BUNDLES}${linkage.scope.owner.run}/`;
    const metaOf = (path: string): object => ({
      url: filesUrl + path,
      resolve: (specifier: string) => new URL(specifier, filesUrl + path).href,
    });
    const added: FileGlobals = { filesUrl, metaOf, env: { ...WINDOW_ENV }, Worker: ownedWorker(linkage.scope) };
    globals = Object.setPrototypeOf(added, linkage.globals) as FileGlobals;
    made.set(linkage, globals);
  }
  return globals;
}

/** Its workers end with the bundle. One that starts from a bundle's file gets that file compiled. */
function ownedWorker(scope: ModuleScope): typeof Worker {
  return class extends Worker {
    readonly #disown: () => void;

    static override [Symbol.hasInstance](value: unknown): boolean {
      return Object.getPrototypeOf(this) === Worker ? value instanceof Worker : super[Symbol.hasInstance](value);
    }

    constructor(url: string | URL, options?: WorkerOptions) {
      const address = String(url);
      const isCompiled = address.startsWith(BUNDLES) && !/[?#]/.test(address);
      super(isCompiled ? `${address}?worker` : url, options);
      const name = options?.name || /[^/]{0,80}$/.exec(address)![0];
      this.#disown = scope.own({ kind: 'worker', name, release: () => this.terminate() });
      this.addEventListener('error', (event) => {
        event.preventDefault();
        if (!(event instanceof ErrorEvent)) return scope.blame(`The worker ${name} could not be loaded`);
        const { message, filename, lineno, colno } = event;
        const stack = `${message}\n    at ${filename}:${lineno}:${colno}`;
        scope.blame(`The worker ${name} failed`, Object.assign(new Error(message), { stack }));
      });
    }

    override terminate(): void {
      this.#disown();
      super.terminate();
    }
  };
}
