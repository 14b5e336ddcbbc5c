import type { Plan } from '../matching/plan.js';
import { holdsOn, type Verdict } from '../matching/verdict.js';
import type { Source } from '../records/source.js';
import { warnOfLuckyCheck } from '../report/late-warnings.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Trace } from '../util/stack.js';

/** Prints a warning if the check would not hold without late records, and says whether it did. */
export function warnIfThanksToLate(
  plan: Plan,
  { selected, matched }: Verdict,
  { title = '' }: Sandbox,
  trace: () => Trace,
): boolean {
  const earlier = new Set<string>();
  for (const { late } of matched) if (late) earlier.add(late.test);
  if (earlier.size === 0) return false;
  const inTime = selected.filter((entry) => !entry.late);
  if (holdsOn(plan, inTime)) return false;
  warnOfLuckyCheck(title, trace(), earlier);
  return true;
}

/** Whether a source is, or descends from, one that watches the same thing as `other`. */
export function isFromSubject(source: Source | undefined, other: Source | undefined): boolean {
  if (!source) return false;
  return !other || source.subject === other.subject || isFromSubject(source.parent, other);
}
