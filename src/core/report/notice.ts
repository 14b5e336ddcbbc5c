import { hooks } from '../hooks.js';
import { nodeFeatures } from '../node-features.js';
import { print } from './terminal.js';

const givenCauses = new Set<string>();

/**
 * Says on stderr that a verdict stands although something may have hidden a record. The text names
 * the cause and the fix. It is printed once in a run for each cause.
 */
export function giveNotice(text: string, cause = text): void {
  if (givenCauses.has(cause)) return;
  givenCauses.add(cause);
  const isGivenElsewhere = hooks.runHasOtherCopies && nodeFeatures.isFirstInRun?.(cause) === false;
  if (!isGivenElsewhere) print(`expect-logs: ${text}`);
}
