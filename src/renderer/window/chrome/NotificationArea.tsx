import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import { messages } from '../../../protocol/messages';
import { isKey } from '../../host/is-key';
import type { Notification } from '../../model/notifications';
import { Icon, IconButton } from '../controls/Icon';
import { useBranding, useDock, useNotifications, useOwnWindow } from '../provided';
import { useCell } from '../useCell';

/** How long information stays on screen. Warnings and errors wait for the user. */
const LINGER_MS = 10_000;

/** The fresh notifications or, on request, the list of all. */
export function NotificationArea(): ReactElement {
  const notifications = useNotifications();
  const dock = useDock();
  const { document } = useOwnWindow();
  const all = useCell(notifications.all);
  const listIsOpen = useCell(notifications.listIsOpen);
  const area = useRef<HTMLElement>(null);
  useEffect(() => {
    if (listIsOpen) area.current?.querySelector('button')?.focus();
    else if (document.activeElement === document.body) dock.focus();
  }, [listIsOpen, dock, document]);

  const hide = (event: KeyboardEvent): void => {
    if (!isKey(event, 'Escape')) return;
    notifications.hide();
    dock.focus();
  };
  return (
    <section
      ref={area}
      className={listIsOpen ? 'wb-notifications wb-notification-list' : 'wb-notifications'}
      aria-label={messages.get('notifications.title')}
      data-part
      onKeyDown={hide}
    >
      {listIsOpen && (
        <header>
          <h2>{all.length > 0 ? messages.get('notifications.title') : messages.get('notifications.none')}</h2>
          {all.length > 0 && (
            <button type="button" className="pn-quiet" onClick={() => notifications.clear()}>
              {messages.get('notifications.clear')}
            </button>
          )}
          <IconButton
            icon="close"
            label={messages.get('notifications.hide')}
            onClick={() => notifications.toggleList()}
          />
        </header>
      )}
      <div role="status" aria-atomic="false">
        {(listIsOpen ? all.toReversed() : all.filter(({ fresh }) => fresh)).map((notification) => (
          <Card key={notification.id} notification={notification} />
        ))}
      </div>
    </section>
  );
}

function Card({ notification }: { notification: Notification }): ReactElement {
  const { id, bundle, message, severity, buttons, count, fresh } = notification;
  const notifications = useNotifications();
  const dock = useDock();
  // To a customer, the platform is the product itself.
  const branding = useBranding();
  const source = branding.word(bundle, bundle, (name) => (branding.isPlatform(bundle) ? '' : name));
  const times = count > 1 && messages.get('trouble.times', { count });
  const [hovered, setHovered] = useState(false);
  const [focused, setFocused] = useState(false);
  const fades = fresh && severity === 'info' && !hovered && !focused;
  useEffect(() => {
    if (!fades) return undefined;
    const timer = setTimeout(() => notifications.retire(id), LINGER_MS);
    return () => clearTimeout(timer);
  }, [fades, id, count, notifications]);

  const dismiss = (then?: () => void): void => {
    notifications.dismiss(id);
    if (focused) dock.focus();
    then?.();
  };
  return (
    <div
      className="wb-notification"
      role={severity === 'error' ? 'alert' : undefined}
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
      onFocus={() => setFocused(true)}
      onBlur={() => setFocused(false)}
    >
      <Icon name={severity} className={`pn-${severity}`} />
      <p>{message}</p>
      <footer>
        <span className="pn-muted pn-truncate">{[source, times].filter(Boolean).join(' · ')}</span>
        {buttons.map(({ label, run }, index) => (
          <button key={index} type="button" className={index === 0 ? 'pn-primary' : ''} onClick={() => dismiss(run)}>
            {label}
          </button>
        ))}
      </footer>
      <IconButton icon="close" label={messages.get('notifications.dismiss')} onClick={() => dismiss()} />
    </div>
  );
}
