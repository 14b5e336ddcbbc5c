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

/** The time by the logger's clock, which may be fake. A later call gets a later time on a real one. */
function closeMillisecond(): number {
  const [time, realTime] = [Date.now(), now()];
  while (now() === realTime);
  return time;
}

/** Once a synchronous block's check has held with `found` records, covers those that it had room for. */
export function allowHeldLines(check: Check, found: number): void {
  const { plan, sandbox } = check;
  const sources = delayedAmong(check.sources).filter((source) => source.isText);
  const room = plan.count || plan.sequences.length === 0 ? boundsOf(plan).max - found : 0;
  const judge = sandbox.lineage.find((it) => it.enforcesFailOn && it.settings.failOn);
  if (sources.length === 0 || room === 0 || !judge) return;

  const endTime = closeMillisecond();
  const endSeq = lastSeq();
  /** A line with no time counts if it comes between these: not at once, and before writers rest. */
  const untimed = { after: endSeq, upTo: Infinity };
  const seqNow = (): number => (syncSources(sources), lastSeq());
  if (!nodeFeatures.hasPendingFileWork?.())
    void Promise.resolve().then(() => (untimed.after = seqNow()));
  void untilQuiet(judge, sources).then(() => (untimed.upTo = seqNow()));

  const mayBeFromBlock = ({ seq, hasOwnTime, record }: Entry): boolean =>
    hasOwnTime
      ? seq > endSeq && !(record.time > endTime && record.time <= Date.now())
      : seq > untimed.after && seq <= untimed.upTo;
  const isHeldLine = (entry: Entry): boolean =>
    entry.source.isText && mayBeFromBlock(entry) && check.sees(entry) && holds(plan.select, entry);

  judge.pending.add({
    sources,
    settle() {
      for (const entry of judge.store.entries.filter(isHeldLine).slice(0, room)) {
        if (!isAccountedFor(entry) && !entry.hasOwnTime) giveNotice(UNTIMED_LINE);
        accountFor(entry, 'written after its block');
      }
      return undefined;
    },
  });
}
