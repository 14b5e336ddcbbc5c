import { holds } from '../matching/match.js';
import { plural } from '../printing/print.js';
import type { Level } from '../records/levels.js';
import type { Entry, Store } from '../records/store.js';
import { droppedError, hiddenLevelError, isHiddenByMock } from '../report/dropped.js';
import { FailedCheck } from '../report/failure.js';
import type { Settings } from './options.js';

const mayBreak = (entry: Entry, failOn: Level): boolean =>
  !entry.accounted && (entry.level.rank >= failOn.rank || entry.hidesLevel === true);

export function applyAllow(entries: readonly Entry[], { failOn, allow }: Settings): void {
  if (!failOn || allow.length === 0) return;
  for (const entry of entries) {
    if (mayBreak(entry, failOn)) entry.accounted = allow.some((pattern) => holds(pattern, entry));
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
  const recent = store.ownEntries.filter((entry) => entry.seq > since);
  const failed = reportUnaccounted(store, recent, settings);
  // What a test's own mock swallows is that test's business.
  const dropped = store.dropped.find(
    (it) => !isHiddenByMock(it) && it.seq > since && it.level.rank >= failOn.rank,
  );
  if (dropped && !failed) throw droppedError(dropped, 'failOn');
  const unread = recent.find((entry) => entry.hidesLevel && !entry.accounted);
  if (unread && !failed) throw hiddenLevelError(unread, 'failOn');
  return failed;
}

/** The failure for those of these entries that reach `failOn`, and that nothing matched. */
export function reportUnaccounted(
  store: Store,
  entries: readonly Entry[],
  { failOn }: Settings,
): FailedCheck | undefined {
  if (!failOn) return undefined;
  const loose = entries.filter((entry) => !entry.accounted && entry.level.rank >= failOn.rank);
  if (loose.length === 0) return undefined;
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
