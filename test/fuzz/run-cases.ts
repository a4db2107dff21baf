import { RowlensError } from '../../src/core/errors';
import { seededRandom } from '../support/random';
import { mutate } from './mutate';

/** A case depends only on the run's seed, the target's name and its number, so any one can be run again alone. */
export async function runCases(target, { name, seed, from, to }, { onCase, onError }) {
  const seeds = await target.seeds();
  let rejected = 0;
  for (let number = from; number < to; number++) {
    const random = seededRandom(seed, name, number);
    const seedIndex = number % seeds.length;
    const input = mutate(seeds[seedIndex], random, target.words);
    onCase(number);
    try {
      await target.run(input, seedIndex);
    } catch (error) {
      if (error instanceof RowlensError) rejected++;
      else onError(number, error);
    }
  }
  return rejected;
}
