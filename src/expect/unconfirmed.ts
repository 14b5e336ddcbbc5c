import { holds } from '../matching/match.js';
import { hasUpperBound, type Plan } from '../matching/plan.js';
import { judge, type Verdict } from '../matching/verdict.js';
import type { Unconfirmed } from '../records/store.js';
import { describeUnconfirmed, unconfirmedError } from '../report/dropped.js';

/** Whether a plan holds, and would not if these logs were records. */
export function wouldBreak(
  plan: Plan,
  verdict: Verdict,
  unconfirmed: readonly Unconfirmed[],
): boolean {
  if (!verdict.ok || !hasUpperBound(plan)) return false;
  const selected = unconfirmed.filter((entry) => holds(plan.select, entry));
  return selected.length > 0 && !judge(plan, [...verdict.selected, ...selected]).ok;
}

/**
 * Judges a plan again, as if these logs were records. Throws if they would break it. If they would
 * mend it, returns the line that says so.
 */
export function weighUnconfirmed(
  plan: Plan,
  verdict: Verdict,
  unconfirmed: readonly Unconfirmed[],
): string[] {
  const selected = unconfirmed.filter((entry) => holds(plan.select, entry));
  const last = selected.at(-1);
  if (!last) return [];
  const { ok, matched } = judge(plan, [...verdict.selected, ...selected]);
  const speaksOf = new Set(matched);
  for (const entry of selected) entry.accounted ||= speaksOf.has(entry);
  if (verdict.ok && !ok && hasUpperBound(plan)) throw unconfirmedError(last, 'This check');
  return ok && !verdict.ok ? [`  ${describeUnconfirmed(last)}`] : [];
}
