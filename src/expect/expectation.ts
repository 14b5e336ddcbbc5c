import type { ErrorMatch, LogMatch } from '../matching/match.js';
import type { LevelName } from '../records/levels.js';
import type { LogRecord } from '../records/record.js';

/** The ways to settle a check. With none of them, it settles when the test's body ends. */
export interface LogCheck {
  /** Checks now, and returns the records that matched. */
  verify(): LogRecord[];
  /** Checks what `fn` logs, and returns its result. */
  during<T>(fn: () => PromiseLike<T>): Promise<T>;
  during<T>(fn: () => T): T;
  /** Waits until the check holds, by default for up to 1000 ms of real time. */
  eventually(options?: { timeout?: number }): Promise<LogRecord[]>;
}

/** One check, whatever the order of its steps. Each step returns a new chain. */
export interface LogExpectation extends LogCheck {
  readonly trace: LogExpectation;
  readonly debug: LogExpectation;
  readonly info: LogExpectation;
  readonly warn: LogExpectation;
  readonly error: LogExpectation;
  readonly fatal: LogExpectation;
  readonly any: LogExpectation;
  level(name: LevelName): LogExpectation;
  atOrAbove(level: LevelName): LogExpectation;
  /** The logger of this name, and its `a.b` and `a:b` descendants. */
  from(name: string): LogExpectation;
  with(match: LogMatch): LogExpectation;
  /** All of the call's arguments. */
  withArgs(...matchers: unknown[]): LogExpectation;
  /** A deep subset, whose leaves may be matchers. */
  withFields(subset: object): LogExpectation;
  /** These fields and no others, at every depth. */
  withExactFields(fields: object): LogExpectation;
  withError(match?: ErrorMatch): LogExpectation;

  times(count: number): LogExpectation;
  once(): LogExpectation;
  twice(): LogExpectation;
  never(): LogExpectation;
  atLeast(count: number): LogExpectation;
  atMost(count: number): LogExpectation;
  /** Also holds when nothing is selected: an allowance for `failOn` and `muted`. */
  optional(): LogExpectation;

  /** Each step has its own record, in this order. Others may lie between. */
  inOrder(steps: readonly LogMatch[]): LogExpectation;
  /** These, in this order, and no others. */
  exactly(steps: readonly LogMatch[]): LogExpectation;
  /** Each step has its own record. */
  inAnyOrder(steps: readonly LogMatch[]): LogExpectation;
  satisfy(predicate: (records: LogRecord[]) => boolean): LogExpectation;

  /** Keeps later selected calls from the real logger. */
  muted(): LogExpectation;
}
