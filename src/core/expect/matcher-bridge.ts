import { LogUsageError } from '../errors.js';
import { isLevelName } from '../matching/known-levels.js';
import { requireFunction } from '../printing/arguments.js';
import { show } from '../printing/print.js';
import { currentSandbox } from '../sandbox/ownership.js';
import type { Trace } from '../util/stack.js';
import { EVERYTHING, type Selection, selectionOf, sourcesIn } from '../views/selection.js';
import { Assertion } from './assertion.js';
import { during } from './during.js';
import { checkOf, planFor, refuseUndefinedMatch } from './expect-logs.js';
import { refuseSurplus } from './steps.js';

// Implements `toHaveLogged` and `toLog` for Jest and Vitest, and Chai's `logged` and `log`.

/** One call of such a matcher, as the assertion library hands it over. */
export interface MatcherCall {
  readonly name: string;
  readonly subject: unknown;
  readonly args: unknown[];
  readonly isNegated: boolean;
  /** True if the library has counted it for `expect.assertions` already. */
  readonly isCounted: boolean;
  readonly trace: Trace;
}

function assertionFor(
  selection: Selection,
  { args, isNegated, isCounted, trace }: MatcherCall,
): Assertion {
  if (!isNegated) refuseUndefinedMatch(args, 0);
  const [match] = args;
  if (typeof match === 'string' && isLevelName(match, sourcesIn(selection, currentSandbox()))) {
    throw new LogUsageError(
      `${show(match)} could be a level or a message. ` +
        `Write { level: ${show(match)} } or { message: ${show(match)} }.`,
    );
  }
  const check = checkOf(selection, planFor(selection, isNegated, 'any', match), trace);
  return new Assertion(check, { isCounted });
}

/** Throws unless the subject, a source, has such a record. */
export function assertHasLogged(call: MatcherCall): void {
  refuseSurplus(call.name, 1, call.args);
  assertionFor(selectionOf(call.subject), call).assert();
}

/** Throws unless calling the subject logs such a record. It returns a promise if the subject does. */
export function assertLogs(call: MatcherCall, spelling: string): Promise<unknown> | undefined {
  const { name, subject, args } = call;
  refuseSurplus(name, 2, args);
  requireFunction(subject, `expect(fn).${spelling}()`);
  const selection = args.length > 1 ? selectionOf(args[1]) : EVERYTHING;
  const result = during(
    assertionFor(selection, call),
    `An async ${spelling}()`,
    subject as () => unknown,
  );
  return result instanceof Promise ? result : undefined;
}
