import type { IDockviewPanelHeaderProps } from 'dockview-react';
import type { MouseEvent, ReactElement } from 'react';
import type { ConfigurationElement } from '../../../api';
import { useCell } from '../cell';
import { Icon } from '../chrome/Icon';
import { nameOf } from '../contributions';
import { useWorkbench } from '../workbench';

const MIDDLE_BUTTON = 1;

/** A tab may hold no control of its own, so the cross is for the pointer alone. The keyboard has Delete. */
export function Tab({ api }: IDockviewPanelHeaderProps): ReactElement {
  const workbench = useWorkbench();
  const view = useCell(workbench.contributed.views).get(api.id);
  const failed = useCell(workbench.failedViews).includes(api.id);
  const close = (event: MouseEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    api.close();
  };
  return (
    <div
      className={view ? 'wb-tab' : 'wb-tab wb-tab-absent'}
      onDoubleClick={() => workbench.dock.toggleMaximised()}
      onAuxClick={(event) => event.button === MIDDLE_BUTTON && close(event)}
    >
      {failed ? <Icon name="error" className="pn-error" /> : view && <ViewIcon view={view} />}
      <span className="pn-truncate">{view ? nameOf(view) : api.title}</span>
      <span
        className="wb-tab-close"
        title="Close"
        aria-hidden="true"
        onPointerDown={(event) => event.preventDefault()}
        onClick={close}
      >
        <Icon name="close" />
      </span>
    </div>
  );
}

/** An SVG is used as a mask, which gives it the colour of the text. */
function ViewIcon({ view }: { view: ConfigurationElement }): ReactElement | null {
  const { icon } = view.attributes;
  if (!icon) return null;
  const url = view.getUrl(icon);
  if (!/\.svg$/i.test(icon)) return <img className="wb-icon" src={url} alt="" draggable={false} />;
  return <span className="wb-icon wb-icon-mask" style={{ maskImage: `url("${url}")` }} />;
}
