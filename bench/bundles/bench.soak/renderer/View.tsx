import { useBroadcast } from 'penumbra-rcp/react';
import type { ReactElement } from 'react';
import { BALLAST, EDITION } from '../common/edition';
import './View.css';

setInterval(() => BALLAST.reverse(), 1000);
window.addEventListener('resize', () => BALLAST.reverse());

export function View(): ReactElement {
  useBroadcast('bench.driver.events', { report: () => document.body.append(`[heard by ${EDITION}]`) });
  return <p className="bench-soak">{EDITION}</p>;
}
