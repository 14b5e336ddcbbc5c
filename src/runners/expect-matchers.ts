import { assertHasLogged, assertLogs, type MatcherCall } from '../core/expect/matcher-bridge.js';
import type { LogMatch } from '../core/matching/match.js';
import { traceAbove } from '../core/util/stack.js';
import type { LogSource } from '../core/views/selection.js';

/** What the set-up line adds to the `expect` of Jest and Vitest. */
export interface LogMatchers {
  /** The source has such a record. */
  toHaveLogged(match?: LogMatch): void;
  /** Calling the function logs such a record. Await it if the function is async. */
  toLog(match?: LogMatch, source?: LogSource): void | PromiseLike<void>;
}

/** The part of either runner's `expect` that is used. */
export interface Expect {
  extend(matchers: Record<keyof LogMatchers, MatcherFunction>): void;
  getState(): { assertionCalls: number };
  setState(state: { assertionCalls: number }): void;
}

interface Result {
  pass: boolean;
  message(): string;
}

type MatcherFunction = (
  this: { isNot?: boolean },
  subject: unknown,
  ...args: unknown[]
) => Result | Promise<Result>;

/** A failed assertion throws its own error, so the result is always the one that passes, also after `.not`. */
function asMatcher(
  name: string,
  word: (call: MatcherCall) => Promise<unknown> | void,
): MatcherFunction {
  return function matcher(subject, ...args) {
    const isNegated = this.isNot === true;
    const trace = traceAbove(matcher, 8);
    const passed = (): Result => ({ pass: !isNegated, message: () => '' });
    const waiting = word({ name, subject, args, isNegated, isCounted: true, trace });
    return waiting ? waiting.then(passed) : passed();
  };
}

export function addMatchers(expect: Expect): void {
  expect.extend({
    toHaveLogged: asMatcher('toHaveLogged', assertHasLogged),
    toLog: asMatcher('toLog', (call) => assertLogs(call, 'toLog')),
  });
}

export function countAssertion(expect: Expect): void {
  expect.setState({ assertionCalls: expect.getState().assertionCalls + 1 });
}
