import { Fragment, type ReactElement } from 'react';
import { WORKBENCH } from '../../../protocol';
import { useWorkbench } from '../workbench';
import { Modal, useClose } from './Modal';

export function About(): ReactElement {
  const { context, session } = useWorkbench();
  const close = useClose();
  const { product, versions } = session;
  const declaration = context.api.registry
    .getConfigurationElementsFor(`${WORKBENCH}.product`)
    .find(({ attributes }) => attributes.name === product.name);
  const icon = declaration?.attributes.icon;
  return (
    <Modal label={`About ${product.name}`} className="wb-sheet" isLight>
      <h1>
        {icon && <img src={declaration.getUrl(icon)} alt="" />}
        {product.name}
      </h1>
      <p className="wb-prose">{product.about}</p>
      <dl>
        {Object.entries(versions).map(([name, version]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{version}</dd>
          </Fragment>
        ))}
      </dl>
      <footer>
        <button type="button" className="pn-primary" onClick={() => close()}>
          Close
        </button>
      </footer>
    </Modal>
  );
}
