import { WORKBENCH } from '../../../protocol';
import { type Form, schemeOf, UNTITLED } from '../../../protocol/documents';
import { nameOfEncoding } from '../../../protocol/encodings';
import { messages } from '../../../protocol/messages';
import type { Desktop } from '../../../protocol/shell';
import type { Dialogs } from '../dialogs';
import { type Documents, type SaveOptions, sentence } from '../documents/documents';
import { isDeleted } from '../documents/file-state';
import type { DocumentModel } from '../documents/model';
import type { Notice, Notifications } from '../notifications';

interface Dependencies {
  readonly documents: Documents;
  readonly desktop: Pick<Desktop, 'chooseSavePath'>;
  readonly dialogs: Pick<Dialogs, 'ask'>;
  readonly notifications: Pick<Notifications, 'add'>;
  remember(path: string): void;
}

const cancel = (): { id: 'cancel'; label: string } => ({ id: 'cancel', label: messages.get('documents.cancel') });

/** Saving as the user meets it. Each method says whether the text is saved, and has told the user why if not. */
export class Saving {
  /** For each document whose last save failed: withdraws the offer to save it in another way. */
  private readonly offers = new WeakMap<DocumentModel, () => void>();

  constructor(private readonly deps: Dependencies) {}

  async save(document: DocumentModel): Promise<boolean> {
    if (schemeOf(document.path) === UNTITLED) return this.saveAs(document);
    return !document.dirty || this.write(document, {});
  }

  /** Saves only the documents that the user has edited, so a deleted file stays deleted. It goes on after a failure. */
  async saveEdited(documents: Iterable<DocumentModel>): Promise<boolean> {
    let isAllSaved = true;
    for (const document of Array.from(documents)) {
      if (document.isEdited && !(await this.save(document))) isAllSaved = false;
    }
    return isAllSaved;
  }

  async saveAs(document: DocumentModel, change?: SaveOptions['change']): Promise<boolean> {
    const { desktop, documents } = this.deps;
    const isElsewhere = schemeOf(document.path) !== undefined || document.readOnly;
    const chosen = await desktop.chooseSavePath(isElsewhere ? document.name : document.path);
    if (chosen === undefined) return false;
    const to = await documents.locate(chosen);
    const other = documents.at(to);
    if (other !== document && other?.isEdited) {
      this.tell(messages.get('documents.inUse', { name: other.name }), []);
      return false;
    }
    return this.write(document, { to, change, overwrite: true });
  }

  /**
   * Saves in another encoding, or with other line endings. If the present encoding was guessed, the user first has to
   * confirm that the text looks right.
   */
  async saveWith(document: DocumentModel, change: Partial<Form>, options: SaveOptions = {}): Promise<boolean> {
    const { name, form } = document;
    if (form.guessed && change.encoding !== undefined && change.encoding !== form.encoding) {
      const names = { name, from: nameOfEncoding(form.encoding), to: nameOfEncoding(change.encoding) };
      const answer = await this.deps.dialogs.ask({
        message: messages.get('documents.convert.question', names),
        detail: messages.get('documents.convert.detail', names),
        buttons: [cancel(), { id: 'convert', label: messages.get('documents.convert') }],
        focus: 'cancel',
      });
      if (answer !== 'convert') return false;
    }
    const needsPlace = !options.to && (schemeOf(document.path) === UNTITLED || document.readOnly);
    return needsPlace ? this.saveAs(document, change) : this.write(document, { ...options, change });
  }

  async askBeforeClosing({ name, state }: DocumentModel): Promise<'save' | 'discard' | 'cancel'> {
    const answer = await this.deps.dialogs.ask({
      message: messages.get('documents.close.question', { name }),
      detail: isDeleted(state) ? messages.get('documents.close.deleted') : messages.get('documents.close.detail'),
      buttons: [
        cancel(),
        { id: 'discard', label: messages.get('documents.close.discard') },
        { id: 'save', label: messages.get('documents.save') },
      ],
    });
    return answer ?? 'cancel';
  }

  private async write(document: DocumentModel, options: SaveOptions): Promise<boolean> {
    const { documents, remember } = this.deps;
    try {
      const isSaved = (await documents.save(document, options)) || (await this.overwrite(document, options));
      if (isSaved) this.offers.get(document)?.();
      if (isSaved && options.to) remember(options.to.path);
      return isSaved;
    } catch (error) {
      const inUtf8 = (): void => void this.saveWith(document, { encoding: 'utf-8', bom: false }, options);
      const button = Object(error).unencodable
        ? { label: messages.get('documents.saveInUtf8'), run: inUtf8 }
        : { label: messages.get('documents.saveAs'), run: () => void this.saveAs(document) };
      const message = messages.get('documents.notSaved', { name: document.name, reason: sentence(error) });
      this.offers.get(document)?.();
      this.offers.set(document, this.tell(message, [button]));
      return false;
    }
  }

  private async overwrite(document: DocumentModel, options: SaveOptions): Promise<boolean> {
    const { documents, dialogs } = this.deps;
    await documents.check(document);
    if (!document.dirty) return !options.change || documents.save(document, options);
    const answer = await dialogs.ask({
      message: messages.get('documents.overwrite.question', { name: document.name }),
      detail: messages.get('documents.overwrite.detail'),
      buttons: [cancel(), { id: 'overwrite', label: messages.get('documents.overwrite') }],
      focus: 'cancel',
    });
    return answer === 'overwrite' && documents.save(document, { ...options, overwrite: true });
  }

  private tell(message: string, buttons: Notice['buttons']): () => void {
    return this.deps.notifications.add({ bundle: WORKBENCH, message, severity: 'error', buttons });
  }
}
