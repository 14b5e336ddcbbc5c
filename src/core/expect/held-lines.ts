import { holds } from '../matching/match.js';
import { boundsOf } from '../matching/plan.js';
import { nodeFeatures } from '../node-features.js';
import { accountFor, isAccountedFor } from '../records/accounting.js';
import { type Entry, lastSeq } from '../records/store.js';
import { giveNotice } from '../report/notice.js';
import { delayedAmong } from '../sandbox/managed-source.js';
import { syncSources } from '../sandbox/open-sources.js';
import { untilQuiet } from '../sandbox/wait.js';
import { now } from '../util/time.js';
import type { Check } from './check.js';

// A synchronous block cannot wait for writers, so a line that it logged and that its check allows
// may be written only afterwards. `failOn` must not take that line for an unexpected one.

const UNTIMED_LINE =
  'failOn let a line pass that came just after a synchronous during() which allows it. The line ' +
  'shows no time, so it may have been logged after the block. Make the block async to be sure.';

/**
 * Returns the time by the logger's clock, which may be fake. It first waits out the current
 * millisecond, so that on a real clock any later log call shows a later time.
 */
function timeAtEndOfMillisecond(): number {
  const [time, realTime] = [Date.now(), now()];
  while (now() === realTime);
  return time;
}

/**
 * Call this when the check of a synchronous block has passed with `found` records. It accounts for
 * the block's lines that are written later, up to the check's maximum.
 */
export function allowHeldLines(check: Check, found: number): void {
  const { plan, sandbox } = check;
  const sources = delayedAmong(check.sources).filter((source) => source.isText);
  const stillAllowed = plan.count || plan.sequences.length === 0 ? boundsOf(plan).max - found : 0;
  const failOnSandbox = sandbox.lineage.find((it) => it.enforcesFailOn && it.settings.failOn);
  if (sources.length === 0 || stillAllowed === 0 || !failOnSandbox) return;

  const endTime = timeAtEndOfMillisecond();
  const endSeq = lastSeq();
  // A line with no time counts as the block's if its `seq` is in this range. The range leaves out
  // lines that are written at once after the block, and ends when the writers have gone quiet.
  const untimed = { after: endSeq, upTo: Infinity };
  const seqNow = (): number => {
    syncSources(sources);
    return lastSeq();
  };
  if (!nodeFeatures.hasPendingFileWork?.())
    void Promise.resolve().then(() => (untimed.after = seqNow()));
  void untilQuiet(failOnSandbox, sources).then(() => (untimed.upTo = seqNow()));

  const mayBeFromBlock = ({ seq, hasOwnTime, record }: Entry): boolean =>
    hasOwnTime
      ? seq > endSeq && !(record.time > endTime && record.time <= Date.now())
      : seq > untimed.after && seq <= untimed.upTo;
  const isHeldLine = (entry: Entry): boolean =>
    entry.source.isText && mayBeFromBlock(entry) && check.sees(entry) && holds(plan.select, entry);

  failOnSandbox.pending.add({
    sources,
    settle() {
      for (const entry of failOnSandbox.store.entries.filter(isHeldLine).slice(0, stillAllowed)) {
        if (!isAccountedFor(entry) && !entry.hasOwnTime) giveNotice(UNTIMED_LINE);
        accountFor(entry, 'written after its block');
      }
      return undefined;
    },
  });
}
