import { LogUsageError } from '../errors.js';
import { holds } from '../matching/match.js';
import { plural } from '../records/print.js';
import type { Dropped, Store } from '../records/store.js';
import { FailedCheck } from '../report/failure.js';
import type { Settings } from './options.js';

export function droppedError({ option, level }: Dropped, what: string): LogUsageError {
  const fix = option === 'level' ? 'Lower' : 'Raise';
  return new LogUsageError(
    `${what} could depend on ${level.name || 'level-less'} logs that the option ${option} ` +
      `dropped. ${fix} ${option} for this test.`,
  );
}

export function applyAllow({ entries }: Store, { failOn, allow }: Settings): void {
  if (!failOn || allow.length === 0) return;
  for (const entry of entries) {
    if (entry.accounted || !(entry.level.rank >= failOn.rank)) continue;
    entry.accounted = allow.some((pattern) => holds(pattern, entry));
  }
}

/** The `failOn` check, on the records after `since`. */
export function findUnaccounted(
  store: Store,
  settings: Settings,
  since: number,
): FailedCheck | undefined {
  const { failOn } = settings;
  if (!failOn) return undefined;
  const counts = (item: Omit<Dropped, 'option'>): boolean =>
    item.seq > since && item.level.rank >= failOn.rank;
  const loose = store.entries.filter((entry) => !entry.accounted && counts(entry));
  if (loose.length === 0) {
    const missing = store.dropped.find(counts);
    if (missing) throw droppedError(missing, 'failOn');
    return undefined;
  }
  // Nothing declared this check, so the error points at the call that broke it.
  const site = loose[0]?.record.callSite;
  const trace = site && { stack: `    at ${site.file}:${site.line}:${site.column}` };
  return new FailedCheck(store, trace, (listing) => ({
    summary: `failOn is '${failOn.name}', and no check matched ${plural(loose.length, 'log')}`,
    details: [
      `  ✘ unexpected   ${listing.citeAll(loose)}`,
      '  Expect it in the test, or cover it with optional() or the allow option.',
    ],
  }));
}
