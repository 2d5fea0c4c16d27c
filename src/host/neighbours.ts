import type { Address, HostId, RoutingServices } from '../protocol';
import { type Caller, type JobContext, Peer } from '../protocol/rpc';
import { Bridge, type Maker } from './bridge';

interface Neighbour {
  readonly bridge: Bridge;
  receive(message: unknown): void;
}

/** Keeps a bridge to each other host that this host has talked to. */
export class Neighbours {
  private readonly known = new Map<Address, Neighbour>();

  constructor(
    private readonly kernel: Pick<RoutingServices, 'reach' | 'relay'>,
    private readonly maker: Maker,
    private readonly onMalformed: (description: string) => void,
    private readonly jobs: JobContext,
  ) {}

  async bridgeTo(host: HostId): Promise<Bridge> {
    return this.at(await this.kernel.reach(host)).bridge;
  }

  receive(from: Address, message: unknown): void {
    this.at(from).receive(message);
  }

  /** The jobs that wait, through this host, for an answer from the host at `address`. */
  callersOf(address: Address): Caller[] {
    return this.known.get(address)?.bridge.peer.callers ?? [];
  }

  lose(address: Address, reason: string): void {
    const neighbour = this.known.get(address);
    this.known.delete(address);
    neighbour?.bridge.peer.close(reason);
  }

  private at(address: Address): Neighbour {
    let neighbour = this.known.get(address);
    if (neighbour) return neighbour;
    let receive!: Neighbour['receive'];
    const peer = new Peer(
      { send: (message) => this.kernel.relay(address, message), onMessage: (listener) => (receive = listener) },
      this.onMalformed,
      this.jobs,
    );
    neighbour = { bridge: new Bridge(peer, this.maker), receive };
    this.known.set(address, neighbour);
    return neighbour;
  }
}
