import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';
import { isNamed } from '../records/names.js';
import type { LogRecord } from '../records/record.js';
import { joinPatterns, type Pattern } from './match.js';

export interface Sequence {
  readonly kind: 'inOrder' | 'exactly' | 'inAnyOrder';
  readonly steps: readonly Pattern[];
}

/** All that one chain asks for. */
export interface Plan {
  readonly select: Pattern;
  readonly count?: Bounds;
  readonly sequences: readonly Sequence[];
  readonly rules: readonly ((records: LogRecord[]) => boolean)[];
  readonly optional?: boolean;
  readonly muted?: boolean;
}

interface Bounds {
  readonly min: number;
  readonly max: number;
}

export const EMPTY_PLAN: Plan = { select: [], sequences: [], rules: [] };

export function withSelection(plan: Plan, pattern: Pattern): Plan {
  const select = joinPatterns(plan.select, pattern);
  const names = select.filter((it) => it.on === 'from').map((it) => String(it.wanted));
  for (const name of names) {
    const other = names.find((it) => !isNamed(name, it) && !isNamed(it, name));
    if (other !== undefined) throw contradiction(`be from both ${show(name)} and ${show(other)}`);
  }
  return { ...plan, select };
}

export function contradiction(what: string): LogUsageError {
  return new LogUsageError(`No record can ${what}. A chain is one check: write one for each.`);
}

export function wholeNumber(count: unknown): number {
  if (Number.isSafeInteger(count) && (count as number) >= 0) return count as number;
  throw new LogUsageError(`A count must be a whole number, 0 or more, but got ${show(count)}.`);
}

export function withCount(plan: Plan, min: number, max: number): Plan {
  const count = {
    min: Math.max(min, plan.count?.min ?? 0),
    max: Math.min(max, plan.count?.max ?? Infinity),
  };
  return requireSatisfiable({ ...plan, count });
}

export function withSequence(plan: Plan, sequence: Sequence): Plan {
  if (sequence.steps.length === 0 && sequence.kind !== 'exactly') {
    throw new LogUsageError(
      `${sequence.kind}([]) cannot fail. Give it steps, or use never() to forbid logs.`,
    );
  }
  return requireSatisfiable({ ...plan, sequences: [...plan.sequences, sequence] });
}

/** How many selected records the plan allows, with what its sequences imply. */
export function boundsOf({ count, sequences, rules }: Plan): Bounds {
  let min = count?.min ?? (sequences.length + rules.length > 0 ? 0 : 1);
  let max = count?.max ?? Infinity;
  for (const { kind, steps } of sequences) {
    min = Math.max(min, steps.length);
    if (kind === 'exactly') max = Math.min(max, steps.length);
  }
  return { min, max };
}

/** Whether one more record could break a plan that holds. */
export const hasUpperBound = (plan: Plan): boolean =>
  boundsOf(plan).max < Infinity || plan.rules.length > 0;

function requireSatisfiable(plan: Plan): Plan {
  const { min, max } = boundsOf(plan);
  if (min <= max) return plan;
  throw new LogUsageError(
    `This check wants at least ${min} and at most ${max} logs, so it cannot pass. ` +
      'Make its counts and steps agree.',
  );
}

/** Refuses a finished chain that nothing could break. */
export function requireFallible(plan: Plan): void {
  const { min, max } = boundsOf(plan);
  if (min === 0 && max === Infinity && plan.rules.length === 0 && !plan.optional) {
    throw new LogUsageError(
      'atLeast(0) alone cannot fail. Add atMost(n), or use optional() to allow these logs.',
    );
  }
}
