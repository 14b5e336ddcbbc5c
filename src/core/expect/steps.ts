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
  counting,
  type Plan,
  selecting,
  type Sequence,
  sequencing,
  wholeNumber,
} from '../matching/plan.js';
import { kindOf, requireFunction } from '../printing/arguments.js';

type Step = (plan: Plan, args: unknown[], cache: AnswerCache) => Plan;

const sequence =
  (kind: Sequence['kind']): Step =>
  (plan, [steps], cache) => {
    if (!Array.isArray(steps)) {
      throw new LogUsageError(`${kind}() takes an array of matches, but got ${kindOf(steps)}.`);
    }
    return sequencing(plan, { kind, steps: Array.from(steps, (step) => compile(step, cache)) });
  };

/** What each method of a chain adds to its plan, after the most arguments that it takes. */
export const STEPS: Record<string, [number, Step]> = {
  level: [1, (plan, [name]) => selecting(plan, onLevel('level', name))],
  atOrAbove: [1, (plan, [name]) => selecting(plan, onLevel('atOrAbove', name))],
  from: [1, (plan, [name]) => selecting(plan, [onAncestor(name)])],
  with: [1, (plan, [match], cache) => selecting(plan, compile(match, cache))],
  withArgs: [Infinity, (plan, args) => selecting(plan, [onData('args', args)])],
  withFields: [1, (plan, [subset]) => selecting(plan, [onData('fields', subset)])],
  withExactFields: [1, (plan, [fields]) => selecting(plan, [onData('fields', fields, false)])],
  withError: [1, (plan, args) => selecting(plan, [onError(args.length ? args[0] : ANY_ERROR)])],

  times: [1, (plan, [count]) => counting(plan, wholeNumber(count), wholeNumber(count))],
  once: [0, (plan) => counting(plan, 1, 1)],
  twice: [0, (plan) => counting(plan, 2, 2)],
  never: [0, (plan) => counting(plan, 0, 0)],
  atLeast: [1, (plan, [count]) => counting(plan, wholeNumber(count), Infinity)],
  atMost: [1, (plan, [count]) => counting(plan, 0, wholeNumber(count))],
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

/** An argument that is dropped in silence would look like part of the check. */
export function refuseSurplus(method: string, most: number, args: readonly unknown[]): void {
  if (args.length <= most) return;
  const fix = /^(inOrder|inAnyOrder|exactly)$/.test(method)
    ? `Give it one array, as in ${method}(['a', 'b']).`
    : 'Give each condition a step of its own, such as with(), withFields() or withArgs().';
  throw new LogUsageError(`${method}() would ignore ${kindOf(args[most])}. ${fix}`);
}
