import type { ReactElement } from 'react';
import type { Offer } from '../../model/dialogs';
import { Icon } from '../controls/Icon';
import { Allowances } from './Allowances';
import { Modal, useClose } from './Modal';

/** Cancel comes first and has the focus, so that a stray Enter installs nothing. */
export function Install({ offers }: { offers: readonly Offer[] }): ReactElement {
  const close = useClose();
  const title = `Install ${offers.length === 1 ? offers[0]?.name : `${offers.length} plug-ins`}?`;
  return (
    <Modal label={title} className="wb-sheet" isLight>
      <h1>{title}</h1>
      <ul>
        {offers.map(({ path, id, version, replaces, allowances }) => (
          <li key={path}>
            <strong>{id}</strong> {version}
            <code className="pn-muted">{path}</code>
            {replaces.length > 0 && <>It replaces version {replaces.join(' and ')}, which goes to the trash.</>}
            <Allowances allowances={allowances} />
          </li>
        ))}
      </ul>
      <p className="wb-caution">
        <Icon name="warning" className="pn-warning" />A plug-in runs with your user rights: it can read and change your
        files, and use the network. Install only what you trust.
      </p>
      <footer>
        <button type="button" onClick={() => close()}>
          Cancel
        </button>
        <button type="button" className="pn-primary" onClick={() => close(true)}>
          Install
        </button>
      </footer>
    </Modal>
  );
}
