import type { Form } from '../../../protocol/documents';
import { ENCODINGS, nameOfEncoding } from '../../../protocol/encodings';
import type { Choice } from '../../../protocol/interaction';
import { messages } from '../../../protocol/messages';
import type { Dialogs } from '../dialogs';
import type { Documents } from '../documents/documents';
import type { DocumentModel } from '../documents/model';
import type { Saving } from './saving';

export const NEWLINE_NAMES: Readonly<Record<Form['newline'], string>> = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

interface Dependencies {
  readonly documents: Pick<Documents, 'reopen'>;
  readonly saving: Pick<Saving, 'saveWith'>;
  readonly dialogs: Pick<Dialogs, 'ask' | 'open'>;
}

interface Option extends Choice {
  run(): Promise<unknown>;
}

/** As the status bar shows it. */
export function describeEncoding({ encoding, bom, guessed }: Omit<Form, 'newline'>): string {
  const name = bom && encoding === 'utf-8' ? messages.get('documents.utf8WithMark') : nameOfEncoding(encoding);
  return guessed ? messages.get('documents.guessed', { name }) : name;
}

/** Lets the user choose how a document is read from its file, and how it is written. */
export class EncodingChoices {
  constructor(private readonly deps: Dependencies) {}

  change(document: DocumentModel): Promise<unknown> {
    if (!document.hasFile) return this.saveWith(document);
    return this.pick(messages.get('documents.encodingOf', { name: document.name }), [
      {
        label: messages.get('documents.reopenWith'),
        detail: messages.get('documents.reopenWith.detail'),
        run: () => this.reopenWith(document),
      },
      {
        label: messages.get('documents.saveWith'),
        detail: messages.get('documents.saveWith.detail'),
        run: () => this.saveWith(document),
      },
    ]);
  }

  reopenWith(document: DocumentModel): Promise<unknown> {
    const options = Array.from(ENCODINGS, ([encoding, { name, languages }]) => {
      return { label: name, detail: nameLanguages(languages), run: () => this.reopen(document, encoding) };
    });
    return this.pick(messages.get('documents.reopenWith.title', { name: document.name }), options);
  }

  saveWith(document: DocumentModel): Promise<unknown> {
    const options = Array.from(ENCODINGS).flatMap(([encoding, { languages }]) =>
      // Other programs recognise UTF-16 by its byte-order mark.
      (encoding === 'utf-8' ? [false, true] : [encoding.startsWith('utf-16')]).map((bom) => ({
        label: describeEncoding({ encoding, bom }),
        detail: nameLanguages(languages),
        run: () => this.deps.saving.saveWith(document, { encoding, bom }),
      })),
    );
    return this.pick(messages.get('documents.saveWith.title', { name: document.name }), options);
  }

  saveWithLineEndings(document: DocumentModel): Promise<unknown> {
    const option = (newline: Form['newline'], detail: string): Option => {
      return { label: NEWLINE_NAMES[newline], detail, run: () => this.deps.saving.saveWith(document, { newline }) };
    };
    const options = [option('\n', 'Linux, macOS'), option('\r\n', 'Windows')];
    return this.pick(messages.get('documents.lineEndings.title', { name: document.name }), options);
  }

  /** Choosing the encoding that the document already has only confirms that encoding, so unsaved changes are kept. */
  private async reopen(document: DocumentModel, encoding: string): Promise<void> {
    if (document.isEdited && encoding !== document.form.encoding) {
      const answer = await this.deps.dialogs.ask({
        message: messages.get('documents.reopen.question', { name: document.name }),
        detail: messages.get('documents.reopen.detail'),
        buttons: [
          { id: 'cancel', label: messages.get('documents.cancel') },
          { id: 'reopen', label: messages.get('documents.reopen') },
        ],
        focus: 'cancel',
      });
      if (answer !== 'reopen') return;
    }
    await this.deps.documents.reopen(document, encoding);
  }

  private async pick(title: string, options: readonly Option[]): Promise<unknown> {
    const choices = options.map(({ label, detail }) => ({ label, detail }));
    const index = await this.deps.dialogs.open({ kind: 'pick', title, choices });
    return typeof index === 'number' ? options[index]?.run() : undefined;
  }
}

function nameLanguages(tags: readonly string[]): string {
  const names = new Intl.DisplayNames(messages.locale, { type: 'language' });
  return tags.length === 0 ? 'Unicode' : tags.map((tag) => names.of(tag)).join(', ');
}
