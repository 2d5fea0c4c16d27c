import type { Owners } from '../../node-host/owners';
import type { Greeting, HostControl, HostId, HostNews, KernelServices } from '../../protocol';
import { controlGuards, kernelGuards } from '../../protocol/guards';
import { forward, type JobContext, Peer, type Transport } from '../../protocol/rpc';
import type { HostEntry, HostTable } from './table';

/** The kernel's end of the connection to a host. Closing the peer takes the host out of the table. */
export interface Link {
  readonly peer: Peer;
  readonly entry: HostEntry;
}

/** Takes in a host that is in another process. `adapt` may change how it is asked. */
export type AttachHost = (id: HostId, transport: Transport, adapt?: (control: HostControl) => HostControl) => Link;

interface Dependencies {
  readonly hosts: Pick<HostTable, 'add' | 'remove'>;
  readonly owners: Pick<Owners, 'startingFor'> & JobContext;
  servicesFor(id: HostId): KernelServices;
  greeting(): Greeting;
  warn(message: string): void;
}

export function createAttachHost({ hosts, owners, servicesFor, greeting, warn }: Dependencies): AttachHost {
  return (id, transport, adapt = (control) => control) => {
    const onItsBehalf: Transport = {
      send: (message) => transport.send(message),
      onMessage: (receive) => transport.onMessage((message) => owners.startingFor(id, () => receive(message))),
    };
    const peer = new Peer(onItsBehalf, warn, owners);
    peer.expose('kernel', servicesFor(id), kernelGuards);
    const news: HostNews = forward<HostNews>((method, args) => peer.tell('news', method, args));
    const entry = hosts.add(id, news, adapt(peer.proxy<HostControl>('control', Object.keys(controlGuards))));
    peer.closed.on((reason) => hosts.remove(entry, reason));
    news.greet(greeting());
    return { peer, entry };
  };
}
