import type { Form } from '../../protocol/documents';
import { isBoolean, isString, shaped, tableOf } from '../../util/guards';
import { Store } from '../stores/store';
import type { Detection } from './detect';

const MOST_FILES = 500;

/** By the files' paths, the latest last. */
type Entries = Readonly<Record<string, { encoding: string; guessed: boolean; stamp: string }>>;

const isValid = tableOf(shaped({ encoding: isString, guessed: isBoolean, stamp: isString }));

/** The encodings of files that do not say what they are, so that a file opens as it was last saved or reopened. */
export class RememberedEncodings {
  private readonly store: Store<Entries>;

  constructor(file: string, report: (message: string) => void) {
    this.store = new Store(file, { version: 1, initial: {}, isValid }, report);
  }

  /** How exactly this version of the file was read before. */
  ofVersion(path: string, stamp: string): Detection | undefined {
    const entry = this.store.value[path];
    return entry?.stamp === stamp ? detectionOf(entry) : undefined;
  }

  /** The same for a file that has been renamed or copied. */
  ofContent(stamp: string): Detection | undefined {
    const entry = Object.values(this.store.value).findLast((each) => each.stamp === stamp);
    return entry && detectionOf(entry);
  }

  /** What the user chose for the file, whatever it holds now. */
  chosenFor(path: string): string | undefined {
    const entry = this.store.value[path];
    return entry?.guessed === false ? entry.encoding : undefined;
  }

  /** Without a form, forgets the file. */
  set(path: string, stamp: string, form?: Form): void {
    if (!form && !this.store.value[path]) return;
    this.store.update((entries) => {
      const others = Object.entries(entries).filter(([other]) => other !== path);
      const own = form && { [path]: { encoding: form.encoding, guessed: form.guessed === true, stamp } };
      return { ...Object.fromEntries(others.slice(1 - MOST_FILES)), ...own };
    });
  }
}

function detectionOf({ encoding, guessed }: Detection): Detection {
  return guessed ? { encoding, guessed } : { encoding };
}
