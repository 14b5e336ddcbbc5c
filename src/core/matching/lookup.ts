import type { Lookup } from '../records/entry-index.js';
import { standardLevel } from '../records/levels.js';
import type { Entry } from '../records/store.js';
import { isLevelCondition } from './conditions.js';
import { holds, type Pattern } from './match.js';

/** The part of a pattern by which a store can look records up. */
export function lookupOf(pattern: Pattern): Lookup<Entry> {
  const text = pattern.find(({ on, wanted }) => on === 'message' && typeof wanted === 'string');
  // Any other level may have a different rank in each source.
  const levels = pattern.filter((it) => isLevelCondition(it) && standardLevel(it.wanted));
  return {
    message: text?.wanted as string | undefined,
    hasLevel: levels.length > 0 ? (entry) => holds(levels, entry) : undefined,
  };
}
