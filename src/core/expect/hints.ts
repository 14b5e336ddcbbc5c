import { boundsOf } from '../matching/plan.js';
import { clip } from '../printing/print.js';
import type { Entry } from '../records/store.js';
import type { Check, Judgement } from './check.js';

// What a failure says about its likely cause, beyond how the records differ from the plan.

const AWAIT_HINT =
  '  A chain does not wait by itself. To wait for a log, end it with eventually().';

const WAIT_HINT =
  '  The wait for writers also admits a line that is logged during it. If this one came from later ' +
  'work that you do not mean to check, end the check with verify().';

const UNOWNED_HINT =
  '  Some of these belong to none of the concurrent sandboxes, and so count against each.';

/** The line of advice that ends a failure, if one applies. */
export function hintFor(
  { plan, selection, store }: Check,
  { verdict: { selected, tooMany }, sources }: Judgement,
  wasChainAwaited: boolean,
): string | undefined {
  if (wasChainAwaited && !tooMany) return AWAIT_HINT;
  if (tooMany && selected.some((entry) => entry.cameDuringWait)) return WAIT_HINT;
  const { entries, unowned } = store;
  if (selected.some((entry) => unowned?.has(entry))) return UNOWNED_HINT;

  const hasRecords = entries.some((entry) => entry.source.isWithin(selection.source));
  if (hasRecords || boundsOf(plan).max === 0) return undefined;
  const causes = sources.map(
    (source) => source.gaps()[0]?.toError('This check').message ?? source.hintWhenEmpty,
  );
  const where = entries.length > 0 ? ' from this source' : '';
  return `  Nothing was recorded${where}. ${[...new Set(causes)].join(' ')}`;
}

/** Why a check could not use a record, whatever the record says. Undefined if it could. */
export function whyExcluded(check: Check, entry: Entry): string | undefined {
  const { source, record, late } = entry;
  if (!source.isWithin(check.selection.source)) {
    return source.isText || record.name ? `from ${source.label}` : 'from another logger';
  }
  if (late?.isBlamed) return `late, from the test "${clip(late.test)}"`;
  if (check.store.unowned?.has(entry)) return 'from outside this sandbox';
  if (check.sees(entry)) return undefined;
  if (!check.isInTime(entry)) return 'after the end, from work that was not awaited';
  return check.isOfBlock && !check.isCleared(entry) ? 'outside the block' : 'before clear()';
}
