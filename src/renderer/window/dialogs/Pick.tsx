import type { ReactElement } from 'react';
import type { Choice } from '../../../protocol/interaction';
import { messages } from '../../../protocol/messages';
import { Modal, useClose } from './Modal';
import { Aside } from './Palette';
import { Picker } from './Picker';

export function Pick({ title, choices }: { title: string; choices: readonly Choice[] }): ReactElement {
  const close = useClose();
  const options = choices.map(({ label, detail }, index) => {
    return { text: label, aside: <Aside note={detail} />, pick: () => close(index) };
  });
  const noMatch = choices.length > 0 ? messages.get('palette.nothingMatches') : messages.get('palette.empty');
  return (
    <Modal label={title} className="wb-palette" isLight>
      <h1>{title}</h1>
      <Picker label={title} placeholder={messages.get('palette.filter')} noMatch={noMatch} options={options} />
    </Modal>
  );
}
