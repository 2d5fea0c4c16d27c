import type { IDockviewPanelHeaderProps } from 'dockview-react';
import type { MouseEvent, ReactElement } from 'react';
import { EDITOR_AREA, isEditorTab } from '../../../protocol/layout';
import { messages } from '../../../protocol/messages';
import { iconOf } from '../../model/contributions';
import { BundleIcon, Icon } from '../controls/Icon';
import { Name } from '../controls/Name';
import { useDock, useParts } from '../provided';
import { useCell } from '../useCell';

const MIDDLE_BUTTON = 1;

/** A tab may hold no control of its own, so the cross is for the pointer alone. The keyboard has Delete. */
export function Tab({ api }: IDockviewPanelHeaderProps): ReactElement {
  const parts = useParts();
  const dock = useDock();
  const { text = api.title ?? '', hint, tooltip, dirty, element } = useCell(parts.labels).get(api.id) ?? {};
  const failed = useCell(parts.failed).includes(api.id);
  if (api.id === EDITOR_AREA) return <div className="wb-tab wb-tab-area">{text}</div>;
  const icon = element && iconOf(element);
  const close = (event: MouseEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    void parts.close([api.id]);
  };
  return (
    <div
      className={element ? 'wb-tab' : 'wb-tab wb-tab-absent'}
      title={tooltip ?? text}
      data-dirty={isEditorTab(api.id) ? dirty : undefined}
      onDoubleClick={() => dock.toggleMaximised()}
      onAuxClick={(event) => event.button === MIDDLE_BUTTON && close(event)}
    >
      {failed ? <Icon name="error" className="pn-error" /> : icon && <BundleIcon url={icon} />}
      <Name text={text} />
      {hint && <Name text={hint} className="pn-muted wb-tab-hint" />}
      {dirty && <span className="wb-tab-dirty">●</span>}
      <span
        className="wb-tab-close"
        title={messages.get('frame.close')}
        aria-hidden="true"
        onPointerDown={(event) => event.preventDefault()}
        onClick={close}
      >
        <Icon name="close" />
      </span>
    </div>
  );
}
