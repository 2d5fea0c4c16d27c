import type { ReactElement } from 'react';
import { WORKBENCH } from '../../../protocol';
import { Icon } from '../chrome/Icon';
import { Allowances } from './Allowances';
import { useWorkbench } from '../workbench';
import type { Offer } from './dialogs';
import { Modal, useClose } from './Modal';

/** Cancel comes first and has the focus, so that a stray Enter installs nothing. */
export function Install({ offers }: { offers: readonly Offer[] }): ReactElement {
  const workbench = useWorkbench();
  const close = useClose();
  const title = `Install ${offers.length === 1 ? offers[0]?.name : `${offers.length} plug-ins`}?`;
  const install = async (): Promise<void> => {
    close();
    for (const { path, name, version } of offers) {
      await workbench.attempt(WORKBENCH, `Install ${name}`, async () => {
        await workbench.context.desktop.install(path);
        workbench.notify(WORKBENCH, `${name} ${version} was installed.`);
      });
    }
  };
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
        <button type="button" className="pn-primary" onClick={install}>
          Install
        </button>
      </footer>
    </Modal>
  );
}
