import { attempt } from 'penumbra.widgets';
import { type BundleInfo, platform, workbench } from 'penumbra-rcp';
import { useCommand } from 'penumbra-rcp/react';
import type { ReactNode } from 'react';

export function BundleActions({
  bundle: { id, location, state, builtIn, ownProcess },
}: {
  bundle: BundleInfo;
}): ReactNode {
  const disabled = state === 'disabled';
  const toggle = (): void =>
    attempt(`${disabled ? 'enable' : 'disable'} ${id}`, platform.setEnabled(location, disabled));
  const reload = (): void => attempt(`reload ${id}`, platform.reload(location));
  const reveal = (): void => attempt(`reveal ${id}`, workbench.reveal(location));
  const remove = async (): Promise<void> => {
    const dependents = await platform.getDependents(location);
    const breaks = dependents.length > 0 ? ` These will stop working too: ${dependents.join(', ')}.` : '';
    const detail = `It stops, and ${location} goes to the trash.${breaks}`;
    const options = { detail, ok: 'Move to trash', cancel: 'Keep', destructive: true };
    if (await workbench.confirm(`Remove ${id}?`, options)) attempt(`remove ${id}`, platform.remove(location));
  };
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
          {disabled ? 'Enable' : 'Disable'}
        </button>
      )}
      <button type="button" disabled={disabled} onClick={reload}>
        Reload
      </button>
      <button type="button" onClick={reveal}>
        Reveal
      </button>
      {!builtIn && (
        <button type="button" onClick={remove}>
          Remove…
        </button>
      )}
      {(ownProcess || !builtIn) && (
        <label title="Runs its main-side code apart, so that a loop or a crash ends only this bundle">
          <input
            type="checkbox"
            checked={ownProcess === true}
            onChange={() => attempt(`move ${id}`, platform.setOwnProcess(location, !ownProcess))}
          />{' '}
          Own process
        </label>
      )}
    </div>
  );
}
