import type { Entry } from '../records/store.js';
import { callPredicate } from './compare.js';
import { holds } from './match.js';
import { pairInAnyOrder, type Pairing, pairInOrder } from './pairing.js';
import { boundsOf, type Plan, type Sequence } from './plan.js';

export interface Verdict {
  readonly ok: boolean;
  /** True if the maximum is exceeded, which no further record can change. */
  readonly tooMany: boolean;
  readonly selected: readonly Entry[];
  /** The records that the check accounts for. If it has only sequences, those of their steps. */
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

/** Whether a plan would hold if these were the records. A rule that throws counts as false. */
export function wouldHold(plan: Plan, entries: readonly Entry[]): boolean {
  try {
    return judge(plan, entries).ok;
  } catch {
    return false;
  }
}

function pair({ kind, steps }: Sequence, selected: readonly Entry[]): Pairing {
  // Pairing visits records in any order, but predicates must see them in log order.
  const withPredicates = steps.filter((step) => step.some((condition) => condition.answers));
  if (withPredicates.length > 0)
    for (const entry of selected) for (const step of withPredicates) holds(step, entry);
  return (kind === 'inAnyOrder' ? pairInAnyOrder : pairInOrder)(steps, selected);
}
