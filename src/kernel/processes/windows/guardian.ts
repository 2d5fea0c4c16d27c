/**
 * The entry of a process that outlives a killed application, to end what that has left behind. Each line of its input
 * replaces the list of processes to end, and it ends them when its input ends.
 */
import { createInterface } from 'node:readline';
import { type Ancestor, endFamilies } from './families';

let ancestors: Ancestor[] = [];

createInterface({ input: process.stdin })
  .on('line', (line) => {
    try {
      ancestors = JSON.parse(line) as Ancestor[];
    } catch {
      // The application was killed in the middle of this line.
    }
  })
  .on('close', () => void endFamilies(ancestors));
