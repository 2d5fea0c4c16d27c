import { CoreClock } from 'example.time.core.clock';
import { LISTENER_POINT, type TimeListener } from 'example.time.core.listener';
import { useBroadcast } from 'penumbra-rcp/react';
import { type ReactElement, useState } from 'react';
import './Clock.css';

/** Shows the time that Core sent last. */
export function Clock(): ReactElement {
  const [at, setAt] = useState<number>();
  useBroadcast<TimeListener>(LISTENER_POINT, { eventOccurred: (event) => setAt(event.at) }, { latest: true });

  const [date, time] = at ? new CoreClock().format(at).split(' ') : ['Waiting for Core', '--:--:--'];
  return (
    <div className="example-clock">
      <strong role="timer">{time}</strong>
      {date}
    </div>
  );
}
