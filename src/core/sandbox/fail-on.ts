import { baselines } from '../baseline/baseline.js';
import { updateMode } from '../baseline/update.js';
import { explainRefusals, type Refusal } from '../baseline/wording.js';
import { onLevel } from '../matching/conditions.js';
import { holds } from '../matching/match.js';
import { plural, withMask } from '../printing/print.js';
import { accountFor, isAccountedFor, withoutOutput } from '../records/accounting.js';
import type { Level } from '../records/levels.js';
import type { Entry, RecordFilter, Store } from '../records/store.js';
import { FailedCheck } from '../report/failure.js';
import { traceOfCall } from '../report/format.js';
import { maskFor } from '../report/secrets.js';
import type { ManagedSource } from './managed-source.js';
import type { Settings } from './settings.js';
import { refuseIfUnknown } from './unknown.js';

const mayBreakFailOn = (entry: Entry, failOn: Level): boolean =>
  !isAccountedFor(entry) && (entry.level.rank >= failOn.rank || entry.hidesLevel === true);

/** Accounts for the records that would break `failOn`, but match the option `allow`. */
export function applyAllow(entries: readonly Entry[], { failOn, allow }: Settings): void {
  if (!failOn || allow.length === 0) return;
  for (const entry of entries) {
    if (mayBreakFailOn(entry, failOn) && allow.some((pattern) => holds(pattern, entry)))
      accountFor(entry, 'allowed by the option');
  }
}

/** One wrong expectation is one fault, so what came in its place is not reported as unexpected too. */
export function accountForNearMisses(problem: unknown): void {
  const nearMisses = problem instanceof FailedCheck ? problem.nearMisses?.() : undefined;
  for (const entry of nearMisses ?? []) accountFor(entry, 'nearly matched by a failed check');
}

/** Keeps a later `failOn` check, such as an outer sandbox's, from judging these records again. */
export function markAsJudged(store: Store, isJudged: RecordFilter): void {
  for (const entry of store.entries) {
    const isAnotherTests = entry.late?.isBlamed || entry.isLeftToItsTest;
    if (isJudged(entry) && !isAnotherTests && !store.unowned?.has(entry))
      accountFor(entry, 'already judged');
  }
}

/** The `failOn` check, on the part of a store that `isJudged` picks. Throws if it cannot be known. */
export function findUnaccounted(
  store: Store,
  settings: Settings,
  isJudged: RecordFilter,
  sources: readonly ManagedSource[],
): FailedCheck | undefined {
  const { failOn } = settings;
  if (!failOn) return undefined;
  const entries = store.ownEntries.filter((entry) => isJudged(entry) && !entry.isLeftToItsTest);
  const failed = reportUnaccounted(store, entries, settings);
  if (failed) return failed;
  const pattern = onLevel('atOrAbove', failOn.name).map((it) =>
    Object.assign(it, { rank: failOn.rank }),
  );
  const covers: RecordFilter = (item) =>
    isJudged(item) && ('cause' in item || !isAccountedFor(item));
  refuseIfUnknown({ asker: 'failOn', sources, store, pattern, covers });
  return undefined;
}

/** The failure for those of these entries that reach `failOn`, and that nothing matched. */
export function reportUnaccounted(
  store: Store,
  entries: readonly Entry[],
  settings: Settings,
): FailedCheck | undefined {
  const { failOn, baseline } = settings;
  if (!failOn) return undefined;
  const unaccounted = withoutOutput(
    entries.filter((entry) => !isAccountedFor(entry) && entry.level.rank >= failOn.rank),
  );
  if (unaccounted.length === 0) return undefined;
  if (baseline) {
    const refusals = applyBaseline(store, unaccounted, settings);
    if (refusals.length === 0) return undefined;
    const command = baselines.commandFor(undefined);
    return new FailedCheck(store, traceOfCall(refusals[0]?.entry.record), (listing) =>
      explainRefusals(refusals, failOn, listing, command),
    );
  }
  return new FailedCheck(store, traceOfCall(unaccounted[0]?.record), (listing) => ({
    summary: `failOn is '${failOn.name}', and no check matched ${plural(unaccounted.length, 'log')}`,
    details: [
      `  ✘ unexpected   ${listing.citeAll(unaccounted)}`,
      '  Expect it in the test, or cover it with optional() or the allow option.',
      ...(updateMode()
        ? ['  EXPECT_LOGS_UPDATE records it only with the option baseline: true.']
        : []),
    ],
  }));
}

/** Accounts for the entries that the baseline accepts, and returns why it refuses the others. */
function applyBaseline(store: Store, entries: readonly Entry[], settings: Settings): Refusal[] {
  return withMask(maskFor(new Set([...store.entries, ...entries]), settings.mask), () =>
    entries.flatMap((entry) => {
      const refusal = baselines.judge(entry, settings);
      if (!refusal) accountFor(entry, 'accepted by the baseline');
      return refusal ?? [];
    }),
  );
}
