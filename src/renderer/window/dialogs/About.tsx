import { Fragment, type ReactElement } from 'react';
import type { Registry } from '../../../api';
import { messages } from '../../../protocol/messages';
import { PRODUCT_POINT } from '../../../protocol/product';
import type { Session } from '../../../protocol/shell';
import { Modal, useClose } from './Modal';

export interface AboutProps {
  readonly session: Pick<Session, 'product' | 'versions'>;
  readonly registry: Pick<Registry, 'getConfigurationElementsFor'>;
}

export function About({ session, registry }: AboutProps): ReactElement {
  const close = useClose();
  const { product, versions } = session;
  const declaration = registry
    .getConfigurationElementsFor(PRODUCT_POINT)
    .find(({ attributes }) => attributes.name === product.name);
  const icon = declaration?.attributes.icon;
  return (
    <Modal label={messages.get('command.about', { name: product.name })} className="wb-sheet" isLight>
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
          {messages.get('frame.close')}
        </button>
      </footer>
    </Modal>
  );
}
