import {
  Fragment,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { messages } from '../../../protocol/messages';
import { isKey } from '../../host/is-key';
import type { Groups, MenuItem } from '../../model/commands/menus';
import type { Point } from '../../model/dialogs';
import { BundleIcon, Icon } from '../controls/Icon';
import { focusedElement } from '../input/fields';
import { useCommands, useOwnWindow } from '../provided';
import { useCell } from '../useCell';
import { useClose } from './Modal';

interface MenuProps {
  readonly label: string;
  readonly groups: Groups;
  /** `flipX` is where its right edge goes if there is no room on the right. */
  readonly at: Point & { readonly flipX?: number };
  readonly takesFocus: boolean;
  /** Goes back to the menu that this one hangs from. */
  onBack?(): void;
}

interface Opened extends Pick<MenuProps, 'at' | 'takesFocus'> {
  readonly id: string;
}

/** It is no modal dialog, since that would hide the selected text that its items may be about. */
export function ContextMenu({ at, read }: { at: Point; read(): Groups }): ReactElement {
  useCell(useCommands().revision);
  const { document } = useOwnWindow();
  const close = useClose();
  const leave = useEffectEvent(() => close());
  const [opener] = useState(() => focusedElement(document));
  useLayoutEffect(() => {
    const listening = new AbortController();
    for (const type of ['blur', 'resize']) {
      document.defaultView?.addEventListener(type, () => leave(), { signal: listening.signal });
    }
    return () => {
      listening.abort();
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, [document, opener]);
  const press = (event: MouseEvent): void => {
    event.preventDefault();
    // A right click sends two events, and the menu closes only on the second. Otherwise the second would reach a row
    // that the first did not select.
    const isLast = event.type === 'contextmenu' || (event.button === 0 && !event.ctrlKey);
    if (isLast && event.target === event.currentTarget) close();
  };
  return (
    <div className="wb-menus" onMouseDown={press} onContextMenu={press}>
      <Menu label={messages.get('frame.contextMenu')} groups={read()} at={at} takesFocus />
    </div>
  );
}

function Menu({ label, groups, at, takesFocus, onBack }: MenuProps): ReactElement {
  const close = useClose();
  const ref = useRef<HTMLDivElement>(null);
  const [opened, setOpened] = useState<Opened>();
  const rows = (): HTMLElement[] => [...(ref.current?.querySelectorAll<HTMLElement>('[role^=menuitem]') ?? [])];
  useLayoutEffect(() => void place(ref.current, at, takesFocus), [at, takesFocus]);

  const open = ({ id, submenu }: MenuItem, row: HTMLElement, byChoice: boolean): void => {
    const { left, right, top } = row.getBoundingClientRect();
    setOpened(submenu && { id, at: { x: right, y: top - 5, flipX: left }, takesFocus: byChoice });
  };
  const choose = (item: MenuItem, row: HTMLElement): void => {
    if (item.submenu) return open(item, row, true);
    if (!item.enabled) return;
    close();
    item.run?.();
  };
  const navigate = (event: KeyboardEvent): void => {
    const all = rows();
    const index = all.indexOf(event.target as HTMLElement);
    const [item, row] = [groups.flat()[index], all[index]];
    if (isKey(event, 'Enter', 'Space') || (isKey(event, 'Right') && item?.submenu))
      void (item && row && choose(item, row));
    else if (onBack && isKey(event, 'Left', 'Escape')) onBack();
    else if (isKey(event, 'Escape', 'Tab', 'Shift+Tab')) close();
    else destination(event, all, index)?.focus();
    event.preventDefault();
  };

  const parent = groups.flat().find(({ id }) => id === opened?.id);
  const back = (): void => {
    rows()[groups.flat().indexOf(parent!)]?.focus();
    setOpened(undefined);
  };
  return (
    <>
      <div ref={ref} role="menu" aria-label={label} className="wb-menu" onKeyDown={navigate}>
        {groups.map((group, index) => (
          <Fragment key={index}>
            {index > 0 && <hr />}
            {group.map((item) => (
              <div
                key={item.id}
                role={item.checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
                tabIndex={0}
                aria-checked={item.checked}
                aria-disabled={!item.enabled}
                aria-haspopup={item.submenu && 'menu'}
                aria-expanded={item.submenu && item === parent}
                onPointerMove={({ currentTarget: row }) => {
                  if (row === row.ownerDocument.activeElement && (item === parent || !item.submenu)) return;
                  row.focus();
                  open(item, row, false);
                }}
                onClick={({ currentTarget }) => choose(item, currentTarget)}
              >
                {item.checked ? <Icon name="check" /> : <BundleIcon url={item.icon} />}
                <span className="pn-truncate">{item.label}</span>
                {item.key && <kbd aria-hidden="true">{item.key}</kbd>}
                {item.submenu && <Icon name="more" />}
              </div>
            ))}
          </Fragment>
        ))}
      </div>
      {opened && parent?.submenu && (
        <Menu key={parent.id} label={parent.label} groups={parent.submenu} {...opened} onBack={back} />
      )}
    </>
  );
}

/** The row that an arrow, Home, End or the first letter of a label leads to. */
function destination(event: KeyboardEvent, rows: readonly HTMLElement[], index: number): HTMLElement | undefined {
  if (isKey(event, 'Up')) return rows.at(Math.max(index, 0) - 1);
  if (isKey(event, 'Home')) return rows[0];
  if (isKey(event, 'End')) return rows.at(-1);
  const onward = [...rows.slice(index + 1), ...rows];
  if (isKey(event, 'Down')) return onward[0];
  const letter = event.key.length === 1 && event.key.toLowerCase();
  return onward.find(({ textContent }) => letter && textContent.toLowerCase().startsWith(letter));
}

function place(menu: HTMLElement | null, { x, y, flipX = x }: MenuProps['at'], takesFocus: boolean): void {
  if (!menu) return;
  const { innerWidth = 0, innerHeight = 0 } = menu.ownerDocument.defaultView ?? {};
  const { offsetWidth: width, offsetHeight: height } = menu;
  menu.style.left = `${Math.max(0, x + width > innerWidth ? flipX - width : x)}px`;
  menu.style.top = `${Math.max(0, Math.min(y, innerHeight - height))}px`;
  if (takesFocus) menu.querySelector<HTMLElement>('[role^=menuitem]')?.focus();
}
