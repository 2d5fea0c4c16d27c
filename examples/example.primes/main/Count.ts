import { Job, type Variables } from 'penumbra-rcp';

/** Work that never yields. The manifest gives it a process of its own, so the clock keeps time meanwhile. */
export class Count {
  async run({ below = 60_000_000 }: Variables): Promise<number> {
    if (!/^\d+$/.test(String(below))) throw new TypeError(`"below" must be a whole number, not "${below}"`);
    console.log(`Counting the primes below ${below}`);
    const job = new Job('Count primes', () => countPrimes(Number(below)));
    job.schedule();
    const count = await job.result();
    console.log(`There are ${count}`);
    return count;
  }
}

function countPrimes(below: number): number {
  let count = 0;
  for (let candidate = 2; candidate < below; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) count++;
  }
  return count;
}
