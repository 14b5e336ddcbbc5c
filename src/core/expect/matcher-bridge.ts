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

function planOf(
  selection: Selection,
  { args, isNegated }: MatcherCall,
): ReturnType<typeof planFor> {
  if (!isNegated) refuseUndefinedMatch(args, 0);
  const [match] = args;
  if (typeof match === 'string' && isLevelName(match, sourcesIn(selection, currentSandbox()))) {
    throw new LogUsageError(
      `${show(match)} could be a level or a message. ` +
        `Write { level: ${show(match)} } or { message: ${show(match)} }.`,
    );
  }
  return planFor(selection, isNegated, 'any', match);
}

function assertionFor(selection: Selection, call: MatcherCall): Assertion {
  const check = checkOf(selection, planOf(selection, call), call.trace);
  return new Assertion(check, { isCounted: call.isCounted });
}

function selectionToHaveLogged({ name, subject, args }: MatcherCall): Selection {
  refuseSurplus(name, 1, args);
  return selectionOf(subject);
}

function selectionToLog({ name, subject, args }: MatcherCall, spelling: string): Selection {
  refuseSurplus(name, 2, args);
  requireFunction(subject, `expect(fn).${spelling}()`);
  return args.length > 1 ? selectionOf(args[1]) : EVERYTHING;
}

/** Throws unless the subject, a source, has such a record. */
export function assertHasLogged(call: MatcherCall): void {
  assertionFor(selectionToHaveLogged(call), call).assert();
}

/** Throws unless calling the subject logs such a record. It returns a promise if the subject does. */
export function assertLogs(call: MatcherCall, spelling: string): Promise<unknown> | undefined {
  const result = during(
    assertionFor(selectionToLog(call, spelling), call),
    `An async ${spelling}()`,
    call.subject as () => unknown,
  );
  return result instanceof Promise ? result : undefined;
}

/** Whether the call is a usage error from the start. It declares no check, and calls no subject. */
export function isRefused(call: MatcherCall, kind: 'toHaveLogged' | 'toLog'): boolean {
  try {
    const selection = kind === 'toLog' ? selectionToLog(call, kind) : selectionToHaveLogged(call);
    planOf(selection, call);
    return sourcesIn(selection, currentSandbox()).length === 0;
  } catch (error) {
    if (error instanceof LogUsageError) return true;
    throw error;
  }
}
