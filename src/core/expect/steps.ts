import { LogUsageError } from '../errors.js';
import {
  type AnswerCache,
  ANY_ERROR,
  onAncestor,
  onData,
  onError,
  onLevel,
} from '../matching/conditions.js';
import { compile } from '../matching/match.js';
import {
  type Plan,
  type Sequence,
  wholeNumber,
  withCount,
  withSelection,
  withSequence,
} from '../matching/plan.js';
import { kindOf, requireFunction } from '../printing/arguments.js';

type Step = (plan: Plan, args: unknown[], cache: AnswerCache) => Plan;

const sequence =
  (kind: Sequence['kind']): Step =>
  (plan, [steps], cache) => {
    if (!Array.isArray(steps)) {
      throw new LogUsageError(`${kind}() takes an array of matches, but got ${kindOf(steps)}.`);
    }
    return withSequence(plan, { kind, steps: Array.from(steps, (step) => compile(step, cache)) });
  };

/** For each step of a chain: how many arguments it takes at most, and what it adds to the plan. */
export const STEPS: Record<string, [number, Step]> = {
  level: [1, (plan, [name]) => withSelection(plan, onLevel('level', name))],
  atOrAbove: [1, (plan, [name]) => withSelection(plan, onLevel('atOrAbove', name))],
  from: [1, (plan, [name]) => withSelection(plan, [onAncestor(name)])],
  with: [1, (plan, [match], cache) => withSelection(plan, compile(match, cache))],
  withArgs: [Infinity, (plan, args) => withSelection(plan, [onData('args', args)])],
  withFields: [1, (plan, [subset]) => withSelection(plan, [onData('fields', subset)])],
  withExactFields: [1, (plan, [fields]) => withSelection(plan, [onData('fields', fields, false)])],
  withError: [1, (plan, args) => withSelection(plan, [onError(args.length ? args[0] : ANY_ERROR)])],

  times: [1, (plan, [count]) => withCount(plan, wholeNumber(count), wholeNumber(count))],
  once: [0, (plan) => withCount(plan, 1, 1)],
  twice: [0, (plan) => withCount(plan, 2, 2)],
  never: [0, (plan) => withCount(plan, 0, 0)],
  atLeast: [1, (plan, [count]) => withCount(plan, wholeNumber(count), Infinity)],
  atMost: [1, (plan, [count]) => withCount(plan, 0, wholeNumber(count))],
  optional: [0, (plan) => ({ ...plan, optional: true })],

  inOrder: [1, sequence('inOrder')],
  exactly: [1, sequence('exactly')],
  inAnyOrder: [1, sequence('inAnyOrder')],
  satisfy: [
    1,
    (plan, [rule]) => {
      requireFunction(rule, 'satisfy()');
      return { ...plan, rules: [...plan.rules, rule as Plan['rules'][number]] };
    },
  ],

  muted: [0, (plan) => ({ ...plan, muted: true })],
};

/** Refuses extra arguments, which would look like part of the check and yet be ignored. */
export function refuseSurplus(method: string, maxArgs: number, args: readonly unknown[]): void {
  if (args.length <= maxArgs) return;
  const fix = /^(inOrder|inAnyOrder|exactly)$/.test(method)
    ? `Give it one array, as in ${method}(['a', 'b']).`
    : 'Give each condition a step of its own, such as with(), withFields() or withArgs().';
  throw new LogUsageError(`${method}() would ignore ${kindOf(args[maxArgs])}. ${fix}`);
}
