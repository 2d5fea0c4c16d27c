import { attempt } from 'penumbra.widgets.internal';
import { type BundleInfo, messages, platform, workbench } from 'penumbra-rcp';
import { useCommand } from 'penumbra-rcp/react';
import type { ReactNode } from 'react';

export function BundleActions({
  bundle: { id, location, state, builtIn, ownProcess },
}: {
  bundle: BundleInfo;
}): ReactNode {
  const disabled = state === 'disabled';
  const toggle = (): void =>
    attempt(
      messages.get(disabled ? 'failed.enable' : 'failed.disable', { id }),
      platform.setEnabled(location, disabled),
    );
  const reload = (): void => attempt(messages.get('failed.reload', { id }), platform.reload(location));
  const reveal = (): void => attempt(messages.get('failed.reveal', { id }), workbench.reveal(location));
  const askAndRemove = async (): Promise<void> => {
    const dependents = await platform.getDependents(location);
    const detail =
      dependents.length > 0
        ? messages.get('remove.breaks', { location, dependents: dependents.join(', ') })
        : messages.get('remove.detail', { location });
    const options = { detail, ok: messages.get('remove.ok'), cancel: messages.get('remove.keep'), destructive: true };
    if (await workbench.confirm(messages.get('remove.question', { id }), options)) await platform.remove(location);
  };
  const remove = (): void => attempt(messages.get('failed.remove', { id }), askAndRemove());
  useCommand('penumbra.plugins.enable', toggle);
  useCommand('penumbra.plugins.disable', toggle);
  useCommand('penumbra.plugins.reload', reload);
  useCommand('penumbra.plugins.reveal', reveal);
  useCommand('penumbra.plugins.remove', remove);

  return (
    <div className="plugins-actions">
      {/* Disabling a part of the platform could take away the very view that enables it again. */}
      {(disabled || !builtIn) && (
        <button type="button" className={disabled ? 'pn-primary' : undefined} onClick={toggle}>
          {disabled ? messages.get('action.enable') : messages.get('action.disable')}
        </button>
      )}
      <button type="button" disabled={disabled} onClick={reload}>
        {messages.get('action.reload')}
      </button>
      <button type="button" onClick={reveal}>
        {messages.get('action.reveal')}
      </button>
      {!builtIn && (
        <button type="button" onClick={remove}>
          {messages.get('action.remove')}
        </button>
      )}
      {(ownProcess || !builtIn) && (
        <label title={messages.get('action.isolate.hint')}>
          <input
            type="checkbox"
            checked={ownProcess === true}
            onChange={() => attempt(messages.get('failed.move', { id }), platform.setOwnProcess(location, !ownProcess))}
          />{' '}
          {messages.get('action.isolate')}
        </label>
      )}
    </div>
  );
}
