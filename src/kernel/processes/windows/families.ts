/**
 * Ends processes with their descendants on Windows. Node ties only a process's own children to its life there, and
 * `taskkill /T` finds no descendants of a shell that has already ended. An orphan still names its parent, though.
 */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { INSTALLATION } from '../../installation';

/** A process to end, and when it was first heard of. Windows soon gives the id of one that has ended to another. */
export interface Ancestor {
  readonly pid: number;
  readonly seenAt: number;
}

interface Listed {
  readonly pid: number;
  readonly parent: number;
  readonly createdAt?: number;
}

/** How much older than its `seenAt` a process is taken to be, once the system no longer knows. */
const NEWS_DELAY_MS = 5000;
const LISTING_LIMIT_MS = 15_000;
const SYSTEM = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32');
const QUERY = "Get-WmiObject Win32_Process | % { $_.ProcessId, $_.ParentProcessId, $_.CreationDate -join ' ' }";

/** Both print the same. PowerShell is slower, and is for systems on which VBScript is turned off. */
const LISTERS: readonly (readonly [program: string, args: string[]])[] = [
  [join(SYSTEM, 'cscript.exe'), ['//Nologo', join(INSTALLATION, 'out', 'main', 'list-processes.vbs')]],
  [join(SYSTEM, 'WindowsPowerShell', 'v1.0', 'powershell.exe'), ['-NoProfile', '-NonInteractive', '-Command', QUERY]],
];

export async function endFamilies(ancestors: readonly Ancestor[]): Promise<void> {
  if (ancestors.length === 0) return;
  for (const pid of findFamilies(ancestors, await listProcesses())) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has gone in the meantime.
    }
  }
}

/** The ids of the ancestors and their descendants, parents first. `listing` is what a lister has printed. */
export function findFamilies(ancestors: readonly Ancestor[], listing: string): number[] {
  const listed = parse(listing);
  const births = new Map<number, number>();
  for (const { pid, seenAt } of ancestors) {
    const { createdAt = seenAt - NEWS_DELAY_MS } = listed.find((one) => one.pid === pid) ?? {};
    if (createdAt <= seenAt) births.set(pid, createdAt);
  }
  for (const [parent, bornAt] of births) {
    // A process that is older than its parent had another parent with the same id.
    for (const { pid, createdAt = bornAt } of listed.filter((one) => one.parent === parent)) {
      if (createdAt >= bornAt && !births.has(pid)) births.set(pid, createdAt);
    }
  }
  return [...births.keys()];
}

async function listProcesses(): Promise<string> {
  for (const [program, args] of LISTERS) {
    const listing = await new Promise<string>((resolve) => {
      const options = { windowsHide: true, timeout: LISTING_LIMIT_MS };
      execFile(program, args, options, (_error, stdout) => resolve(stdout)).stdin?.end();
    });
    if (parse(listing).length > 0) return listing;
  }
  return '';
}

function parse(listing: string): Listed[] {
  return Array.from(listing.matchAll(/^(\d+) (\d+) ?(\S*)/gm), ([, pid, parent, created = '']) => ({
    pid: Number(pid),
    parent: Number(parent),
    createdAt: parseTime(created),
  }));
}

/** Such as `20240131235959.123456+060`, which is a local time and the minutes by which that is ahead of UTC. */
function parseTime(text: string): number | undefined {
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d\.\d{3})\d{3}([+-]\d+)$/.exec(text);
  if (!parts) return undefined;
  const [, year, month, day, hours, minutes, seconds, offset] = parts;
  return Date.parse(`${year}-${month}-${day}T${hours}:${minutes}:${seconds}Z`) - Number(offset) * 60_000;
}
