import { nodeFeatures } from '../node-features.js';
import { print } from './terminal.js';

const givenCauses = new Set<string>();
let hasOtherCopies = false;

/** For a runner that loads the library anew in each worker or test file. */
export function shareNoticesWithRun(): void {
  hasOtherCopies = true;
}

/**
 * Says on stderr that a verdict stands although something may have hidden a record. The text names
 * the cause and the fix. It is printed once in a run for each cause.
 */
export function giveNotice(text: string, cause = text): void {
  if (givenCauses.has(cause)) return;
  givenCauses.add(cause);
  const isGivenElsewhere = hasOtherCopies && nodeFeatures.isFirstInRun?.(cause) === false;
  if (!isGivenElsewhere) print(`expect-logs: ${text}`);
}
