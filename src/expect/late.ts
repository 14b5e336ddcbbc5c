import type { Plan } from '../matching/plan.js';
import { holdsOn, type Verdict } from '../matching/verdict.js';
import { callSiteOf, type Trace } from '../platform/stack.js';
import { clip } from '../printing/print.js';
import type { Source } from '../records/source.js';
import { siteOf } from '../report/format.js';
import { print } from '../report/terminal.js';
import type { Sandbox } from '../sandbox/sandbox.js';

/** Prints a warning if the check would not hold without late records, and says whether it did. */
export function warnIfThanksToLate(
  plan: Plan,
  { selected, matched }: Verdict,
  { title = '' }: Sandbox,
  trace: () => Trace,
): boolean {
  const earlier = new Set<string>();
  for (const { late } of matched) if (late) earlier.add(`"${clip(late.test)}"`);
  if (earlier.size === 0) return false;
  const inTime = selected.filter((entry) => !entry.late);
  if (holdsOn(plan, inTime)) return false;
  print(
    `expect-logs: the check at ${siteOf({ callSite: callSiteOf(trace()) })} in the test ` +
      `"${clip(title)}" holds only thanks to a late log from the test ` +
      `${[...earlier].join(' and ')}. Await that work in the test that starts it, or set the ` +
      "option late: 'blame' to keep such logs out of other tests.",
  );
  return true;
}

/** Whether a source is, or descends from, one that watches the same thing as `other`. */
export function isFromSubject(source: Source | undefined, other: Source | undefined): boolean {
  if (!source) return false;
  return !other || source.subject === other.subject || isFromSubject(source.parent, other);
}
