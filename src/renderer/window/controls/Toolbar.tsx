import { Fragment, type KeyboardEvent, type ReactElement } from 'react';
import { messages } from '../../../protocol/messages';
import { isKey } from '../../host/is-key';
import type { Groups, MenuItem } from '../../model/commands/menus';
import { useCommands, useMenus, useParts } from '../provided';
import { useCell } from '../useCell';
import { BundleIcon } from './Icon';

export function MainToolbar(): ReactElement | null {
  const commands = useCommands();
  const menus = useMenus();
  useCell(commands.revision);
  if (!menus.hasToolbar) return null;
  return (
    <header className="wb-main-toolbar" data-part>
      <Toolbar label={messages.get('toolbar.main')} groups={menus.inWindow('toolbar')} />
    </header>
  );
}

/** The toolbar of a view or an editor, which stands beside its tab. */
export function PartToolbar({ tab }: { tab: string }): ReactElement | null {
  const commands = useCommands();
  const menus = useMenus();
  const parts = useParts();
  useCell(commands.revision);
  const title = useCell(parts.labels).get(tab)?.text;
  const groups = menus.inPart('toolbar', parts.describe(tab));
  return groups.length > 0 ? (
    <Toolbar label={messages.get('toolbar.of', { title: title ?? '' })} groups={groups} />
  ) : null;
}

export function StatusItems(): ReactElement[] {
  const commands = useCommands();
  const menus = useMenus();
  useCell(commands.revision);
  const items = menus.inWindow('statusBar').flat();
  return items.map((item) => <Item key={item.id} item={item} showsLabel />);
}

function Toolbar({ label, groups }: { label: string; groups: Groups }): ReactElement {
  return (
    <div role="toolbar" aria-label={label} className="wb-toolbar" onKeyDown={moveAlong}>
      {groups.map((group, index) => (
        <Fragment key={group[0]?.id}>
          {index > 0 && <hr aria-orientation="vertical" />}
          {group.map((item) => (
            <Item key={item.id} item={item} showsLabel={!item.icon} />
          ))}
        </Fragment>
      ))}
    </div>
  );
}

function moveAlong(event: KeyboardEvent): void {
  if (!isKey(event, 'Left', 'Right')) return;
  event.stopPropagation();
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  const index = buttons.indexOf(event.target as HTMLButtonElement) + (isKey(event, 'Left') ? -1 : 1);
  buttons.at(index % buttons.length)?.focus();
}

/** A click leaves the keyboard where it is, since the command is about what is there. */
function Item({ item, showsLabel }: { item: MenuItem; showsLabel: boolean }): ReactElement {
  const { label, icon, key, enabled, checked, run } = item;
  const content = (
    <>
      {icon && <BundleIcon url={icon} />}
      <span className={showsLabel || !run ? 'pn-truncate' : 'pn-screen-reader'}>{label}</span>
    </>
  );
  if (!run) return <span className="wb-item">{content}</span>;
  return (
    <button
      type="button"
      className="pn-quiet wb-item"
      title={key ? `${label} (${key})` : label}
      aria-pressed={checked}
      aria-disabled={!enabled}
      onMouseDown={(event) => event.preventDefault()}
      onClick={run}
    >
      {content}
    </button>
  );
}
