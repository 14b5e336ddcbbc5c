import {
  assertHasLogged,
  assertLogs,
  isRefused,
  type MatcherCall,
} from '../core/expect/matcher-bridge.js';
import type { LogMatch } from '../core/matching/match.js';
import { traceAbove } from '../core/util/stack.js';
import { isThenable } from '../core/util/values.js';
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
  extend(matchers: Record<string, MatcherFunction>): void;
  getState(): { assertionCalls: number; testPath?: string };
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

/** For each matcher of ours, the one of another package that it took the place of. */
const replaced = new WeakMap<MatcherFunction, MatcherFunction | undefined>();

/** Turns a matcher, in the form in which the runner has registered it, into a plain one. */
type Unwrap = (registered: MatcherFunction) => MatcherFunction;

/** Jest and Vitest both keep their matchers under this key, and have no public way to read one. */
const registeredMatcher = (name: string): MatcherFunction | undefined =>
  Reflect.get(globalThis, Symbol.for('$$jest-matchers-object'))?.matchers?.[name];

function findForeignMatcher(name: string, unwrap: Unwrap): MatcherFunction | undefined {
  const matcher = registeredMatcher(name);
  return matcher && (replaced.has(matcher) ? replaced.get(matcher) : unwrap(matcher));
}

/** Vitest registers a matcher as a method of Chai's assertions, which throws if it fails. */
export function fromChaiMethod(Assertion: new (subject: unknown) => { not: object }): Unwrap {
  return (method) =>
    function (subject, ...args) {
      const assertion = new Assertion(subject);
      const result: unknown = Reflect.apply(method, this.isNot ? assertion.not : assertion, args);
      const passed = (): Result => ({ pass: !this.isNot, message: () => '' });
      return isThenable(result) ? Promise.resolve(result).then(passed) : passed();
    };
}

/**
 * `@wordpress/jest-console` mocks `console.log`, and fails a test that has not called its own
 * matcher on that mock. So that call stays its own even if we spy on the console too.
 */
function isAboutConsoleMock({ subject, args }: MatcherCall): boolean {
  return subject === console && args.length === 0 && 'assertionsNumber' in console.log;
}

/** A failed assertion throws its own error, so the result is always the one that passes, also after `.not`. */
function asMatcher(
  name: keyof LogMatchers,
  word: (call: MatcherCall) => Promise<unknown> | void,
  foreign?: MatcherFunction,
): MatcherFunction {
  return function matcher(subject, ...args) {
    const isNegated = this.isNot === true;
    const trace = traceAbove(matcher, 8);
    const passed = (): Result => ({ pass: !isNegated, message: () => '' });
    const call = { name, subject, args, isNegated, isCounted: true, trace };
    if (foreign && (isAboutConsoleMock(call) || isRefused(call, name)))
      return foreign.call(this, subject, ...args);
    const waiting = word(call);
    return waiting ? waiting.then(passed) : passed();
  };
}

export function addMatchers(expect: Expect, unwrap: Unwrap = (matcher) => matcher): void {
  const add = (name: keyof LogMatchers, word: Parameters<typeof asMatcher>[1]): void => {
    const foreign = findForeignMatcher(name, unwrap);
    expect.extend({ [name]: asMatcher(name, word, foreign) });
    const ours = registeredMatcher(name);
    if (ours) replaced.set(ours, foreign);
  };
  add('toHaveLogged', assertHasLogged);
  add('toLog', (call) => assertLogs(call, 'toLog'));
}

export function countAssertion(expect: Expect): void {
  expect.setState({ assertionCalls: expect.getState().assertionCalls + 1 });
}
