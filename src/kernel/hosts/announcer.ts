import type { Topic } from '../../protocol';
import { throttle } from '../../util/async';
import type { HostTable } from './table';

const ANNOUNCE_EVERY_MS = 30;

/** Gives, for a topic, the function that tells every host that what they can read of it has changed. */
export function createAnnouncer(hosts: Pick<HostTable, 'tell'>): (topic: Topic) => () => void {
  return (topic) => throttle(ANNOUNCE_EVERY_MS, () => hosts.tell((news) => news.announce(topic)));
}
