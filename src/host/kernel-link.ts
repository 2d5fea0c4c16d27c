/** How a host outside the main process is joined to the kernel. */
import type { ConsoleWrite, HostControl, HostNews, KernelServices, OutputServices } from '../protocol';
import { controlGuards, kernelGuards, newsGuards } from '../protocol/guards';
import type { Peer } from '../protocol/rpc';
import { ignore } from '../util/async';

const LINES_PER_MESSAGE = 2000;

export function kernelBehind(peer: Peer): KernelServices {
  return {
    ...peer.proxy<KernelServices>('kernel', Object.keys(kernelGuards)),
    runAction: (id, variables) => peer.invoke('kernel', 'runAction', [id, variables]),
    relay: (to, message) => peer.tell('kernel', 'relay', [to, message]),
  };
}

export function obeyKernel(peer: Peer, news: HostNews, control: HostControl): void {
  peer.expose('news', news, newsGuards);
  peer.expose('control', control, controlGuards);
}

/**
 * Collects the lines that are printed in one synchronous stretch into one message. The first `unbatched` lines of a
 * stretch are sent at once.
 */
export function batchLines(kernel: Pick<OutputServices, 'writeConsole'>, unbatched = 0): (line: ConsoleWrite) => void {
  const lines: ConsoleWrite[] = [];
  let printed = 0;
  const flush = (): void => void (lines.length > 0 && kernel.writeConsole(lines.splice(0)).catch(ignore));
  return (line) => {
    if (printed++ === 0) queueMicrotask(() => ((printed = 0), flush()));
    if (lines.push(line) === LINES_PER_MESSAGE || printed <= unbatched) flush();
  };
}
