import { LogUsageError } from '../errors.js';
import { onLevel } from '../matching/conditions.js';
import { compile, type LogMatch } from '../matching/match.js';
import { EMPTY_PLAN, type Plan, withCount, withSelection } from '../matching/plan.js';
import type { LevelName } from '../records/levels.js';
import type { LogRecord } from '../records/record.js';
import { currentSandbox } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import { type Trace, traceAbove } from '../util/stack.js';
import { EVERYTHING, type LogSource, type Selection, selectionOf } from '../views/selection.js';
import { Assertion } from './assertion.js';
import { ChainNode } from './chain-node.js';
import { chainOf } from './chain.js';
import { Check } from './check.js';
import type { LogCheck, LogExpectation } from './expectation.js';
import { refuseSurplus } from './steps.js';

/** The plan for at least one matching record, or with `forbid` for none at that level or above. */
export function planFor(
  selection: Selection,
  forbid: boolean,
  level: unknown = 'any',
  match?: unknown,
): Plan {
  const matching = match === undefined ? [] : compile(match);
  const pattern = [
    ...selection.filter,
    ...onLevel(forbid ? 'atOrAbove' : 'level', level),
    ...matching,
  ];
  const plan = withSelection(EMPTY_PLAN, pattern);
  return forbid ? withCount(plan, 0, 0) : plan;
}

/** A misspelt constant is undefined, and would let any record pass for the wanted one. */
export function refuseUndefinedMatch(args: readonly unknown[], index: number): void {
  if (args.length !== index + 1 || args[index] !== undefined) return;
  throw new LogUsageError('The match is undefined, so any log would do. Give a value, or omit it.');
}

/** A capture, a file or a page can be checked after it ends, but a restored logger records nothing more. */
function refuseRestored({ source, range }: Selection): void {
  if (source?.isOpen !== false || range || source.isDelayed) return;
  throw new LogUsageError('This logger is no longer spied. Check it before it is restored.');
}

/** Makes a check that its caller runs at once, so it needs no sandbox. */
export function checkOf(selection: Selection, plan: Plan, trace: Trace): Check {
  refuseRestored(selection);
  return new Check(selection, plan, currentSandbox(), () => trace);
}

function startChain(selection: Selection, plan: Plan, trace: Trace): LogExpectation {
  const sandbox = currentSandbox();
  if (sandbox === outside) {
    throw new LogUsageError(
      'No sandbox is open, so nothing would run this check. Declare it inside a test, with ' +
        'expect-logs/mocha, /node-test, /vitest, /jest or /playwright set up, or inside withLogSandbox().',
    );
  }
  refuseRestored(selection);
  return chainOf(new ChainNode(selection, plan, sandbox, trace));
}

/**
 * Starts a check on one source, or on all of them.
 * @example expectLogs(logger).info.times(2).inOrder(['started', /^done/]);
 */
export function expectLogs(source?: LogSource): LogExpectation;
export function expectLogs(...args: unknown[]): LogExpectation {
  refuseSurplus('expectLogs', 1, args);
  const selection = args.length > 0 ? selectionOf(args[0]) : EVERYTHING;
  return startChain(selection, planFor(selection, false), traceAbove(expectLogs));
}

/**
 * Forbids logs at a level and above.
 * @example expectNoLogs('warn');
 */
export function expectNoLogs(level?: LevelName, match?: LogMatch): LogCheck;
export function expectNoLogs(source: LogSource, level?: LevelName, match?: LogMatch): LogCheck;
export function expectNoLogs(...args: unknown[]): LogCheck {
  const everywhere = args.length === 0 || ['string', 'number'].includes(typeof args[0]);
  const selection = everywhere ? EVERYTHING : selectionOf(args.shift());
  refuseSurplus('expectNoLogs', 2, args);
  return startChain(
    selection,
    planFor(selection, true, args[0], args[1]),
    traceAbove(expectNoLogs),
  );
}

function assertNow(caller: typeof assertNothingLogged, [source, ...args]: unknown[]): LogRecord[] {
  const forbids = caller === assertNothingLogged;
  refuseSurplus(forbids ? 'assertNothingLogged' : 'assertLogged', 2, args);
  const selection = selectionOf(source);
  const plan = planFor(selection, forbids, args[0], args[1]);
  return new Assertion(checkOf(selection, plan, traceAbove(caller))).assert();
}

/**
 * Checks at once that such a record exists, and returns the first. Needs no sandbox.
 * @example const { fields } = assertLogged(logger, 'info', 'signed in');
 */
export function assertLogged(source: LogSource, level?: LevelName, match?: LogMatch): LogRecord;
export function assertLogged(...args: unknown[]): LogRecord {
  refuseUndefinedMatch(args, 2);
  return assertNow(assertLogged, args)[0]!;
}

/**
 * Checks at once that nothing was logged at a level and above. Needs no sandbox.
 * @example assertNothingLogged(logger, 'warn');
 */
export function assertNothingLogged(source: LogSource, level?: LevelName, match?: LogMatch): void;
export function assertNothingLogged(...args: unknown[]): void {
  assertNow(assertNothingLogged, args);
}
