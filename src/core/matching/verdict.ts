import type { Entry } from '../records/store.js';
import { callPredicate } from './compare.js';
import { holds } from './match.js';
import { pairInAnyOrder, type Pairing, pairInOrder } from './pairing.js';
import { boundsOf, type Plan, type Sequence } from './plan.js';

export interface Verdict {
  readonly ok: boolean;
  /** No further record could mend it. */
  readonly tooMany: boolean;
  readonly selected: readonly Entry[];
  /** The records that the plan speaks of: with sequences alone, just those of their steps. */
  readonly matched: readonly Entry[];
  /** One for each of the plan's sequences, as indexes into `selected`. */
  readonly pairings: readonly Pairing[];
  readonly brokenRule?: unknown;
}

export function judge(plan: Plan, entries: readonly Entry[]): Verdict {
  const selected = entries.filter((entry) => holds(plan.select, entry));
  if (plan.optional && selected.length === 0) {
    return { ok: true, tooMany: false, selected, matched: selected, pairings: [] };
  }
  const { min, max } = boundsOf(plan);
  const pairings = plan.sequences.map((sequence) => pair(sequence, selected));
  const records = plan.rules.length > 0 ? selected.map((entry) => entry.record) : [];
  const brokenRule = plan.rules.find((rule) => !callPredicate(rule, [...records]));
  const tooMany = selected.length > max;
  const paired = pairings.every((pairing) => pairing.every((index) => index >= 0));
  const ok = selected.length >= min && !tooMany && paired && !brokenRule;

  const stepsAlone = pairings.length > 0 && !plan.count && plan.rules.length === 0;
  const used = new Set(stepsAlone ? pairings.flat() : []);
  const matched = stepsAlone ? selected.filter((_, index) => used.has(index)) : selected;
  return { ok, tooMany, selected, matched, pairings, brokenRule };
}

/** Asks of records that the test did not ask about, so a rule that throws on them does not hold. */
export function holdsOn(plan: Plan, entries: readonly Entry[]): boolean {
  try {
    return judge(plan, entries).ok;
  } catch {
    return false;
  }
}

function pair({ kind, steps }: Sequence, selected: readonly Entry[]): Pairing {
  // Pairing jumps about, but predicates are promised the records in log order.
  const asking = steps.filter((step) => step.some((condition) => condition.answers));
  if (asking.length > 0)
    for (const entry of selected) for (const step of asking) holds(step, entry);
  return (kind === 'inAnyOrder' ? pairInAnyOrder : pairInOrder)(steps, selected);
}
