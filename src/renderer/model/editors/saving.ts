import { WORKBENCH } from '../../../protocol';
import { type Form, type Location, schemeOf, UNTITLED } from '../../../protocol/documents';
import type { Desktop } from '../../../protocol/shell';
import type { Dialogs } from '../dialogs';
import { type Documents, sentence } from '../documents/documents';
import type { DocumentModel } from '../documents/model';
import type { Notice, Notifications } from '../notifications';

interface Dependencies {
  readonly documents: Documents;
  readonly desktop: Pick<Desktop, 'chooseSavePath' | 'locateDocument'>;
  readonly dialogs: Pick<Dialogs, 'ask'>;
  readonly notifications: Pick<Notifications, 'add'>;
  /** Closes the editors of a document that is about to be replaced. */
  displace(document: DocumentModel): void;
  remember(path: string): void;
}

/** Saving as the user meets it. Each method says whether the text is saved, and has told the user why if not. */
export class Saving {
  constructor(private readonly deps: Dependencies) {}

  async save(document: DocumentModel): Promise<boolean> {
    if (schemeOf(document.path) === UNTITLED) return this.saveAs(document);
    return !document.dirty || this.write(document, document.location, document.form);
  }

  /** One that fails does not keep the others from being saved. */
  async saveEach(documents: Iterable<DocumentModel>): Promise<boolean> {
    let isAllSaved = true;
    for (const document of Array.from(documents)) isAllSaved = (await this.save(document)) && isAllSaved;
    return isAllSaved;
  }

  async saveAs(document: DocumentModel): Promise<boolean> {
    const { desktop, documents, displace, remember } = this.deps;
    const isElsewhere = schemeOf(document.path) !== undefined || document.readOnly;
    const chosen = await desktop.chooseSavePath(isElsewhere ? document.name : document.path);
    if (chosen === undefined) return false;
    const to = await desktop.locateDocument(chosen);
    const other = documents.at(to);
    if (other && other !== document) {
      if (!other.dirty) displace(other);
      if (documents.at(to)) return this.fail(`${other.name} is in use in another tab. Close that first.`, []);
    }
    if (!(await this.write(document, to, document.form, true))) return false;
    remember(to.path);
    return true;
  }

  /** Says whether the document may be closed. */
  async askBeforeClosing(document: DocumentModel): Promise<boolean> {
    const answer = await this.deps.dialogs.ask({
      message: `Save the changes to ${document.name}?`,
      detail: document.file === 'deleted' ? 'Its file has been deleted.' : 'If you don’t save them, they are lost.',
      buttons: [
        { id: 'cancel', label: 'Cancel' },
        { id: 'discard', label: "Don't Save" },
        { id: 'save', label: 'Save' },
      ],
    });
    return answer === 'save' ? (await this.save(document)) && !document.dirty : answer === 'discard';
  }

  private async write(document: DocumentModel, to: Location, form: Form, overwrite = false): Promise<boolean> {
    const { documents, dialogs } = this.deps;
    try {
      if (await documents.save(document, { to, form, overwrite })) return true;
      await documents.check(document);
      if (!document.dirty) return true;
      const answer = await dialogs.ask({
        message: `${document.name} has changed on disk.`,
        detail: 'Saving replaces those changes with yours.',
        buttons: [
          { id: 'cancel', label: 'Cancel' },
          { id: 'overwrite', label: 'Overwrite' },
        ],
        focus: 'cancel',
      });
      return answer === 'overwrite' && (await documents.save(document, { to, form, overwrite: true }));
    } catch (error) {
      const inUtf8 = (): void => void this.write(document, to, { ...form, encoding: 'utf-8' }, overwrite);
      // An XML file names its encoding, and would then name the wrong one.
      const mayConvert = Object(error).unencodable && !/^<\?xml[^>]*encoding(?!.{1,4}utf-8)/i.test(document.text);
      const button = mayConvert
        ? { label: 'Save in UTF-8', run: inUtf8 }
        : { label: 'Save As…', run: () => void this.saveAs(document) };
      return this.fail(`${document.name} was not saved: ${sentence(error)} Your changes are kept.`, [button]);
    }
  }

  private fail(message: string, buttons: Notice['buttons']): false {
    this.deps.notifications.add({ bundle: WORKBENCH, message, severity: 'error', buttons });
    return false;
  }
}
