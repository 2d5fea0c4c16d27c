import type { ReactElement } from 'react';
import { messages } from '../../../protocol/messages';
import type { Examination } from '../../../protocol/shell';
import { Icon } from '../controls/Icon';
import { Allowances } from './Allowances';
import { Modal, useClose } from './Modal';

/** Cancel comes first and has the focus, so that a stray Enter installs nothing. */
export function Install({ candidates, obstacles }: Omit<Examination, 'unusable'>): ReactElement {
  const close = useClose();
  const isPossible = obstacles.length === 0;
  const values = { count: candidates.length, name: candidates[0]!.name };
  const title = isPossible ? messages.get('install.title', values) : messages.get('install.impossible', values);
  return (
    <Modal label={title} className="wb-sheet" isLight>
      <h1>{title}</h1>
      <ul>
        {candidates.map(({ path, name, version, replaces, allowances }) => (
          <li key={path}>
            <strong>{name}</strong> {version}
            <code className="pn-muted">{path}</code>
            {replaces && isPossible && messages.get('install.replaces', { version: replaces })}
            {isPossible && <Allowances allowances={allowances} />}
          </li>
        ))}
      </ul>
      {(isPossible ? [messages.get('install.rights')] : obstacles).map((text, index) => (
        <p key={index} className="wb-caution">
          <Icon name={isPossible ? 'warning' : 'error'} className={isPossible ? 'pn-warning' : 'pn-error'} />
          {text}
        </p>
      ))}
      <footer>
        <button type="button" onClick={() => close()}>
          {isPossible ? messages.get('install.cancel') : messages.get('install.close')}
        </button>
        {isPossible && (
          <button type="button" className="pn-primary" onClick={() => close(true)}>
            {messages.get('install.install')}
          </button>
        )}
      </footer>
    </Modal>
  );
}
