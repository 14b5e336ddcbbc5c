import type { LoggerAdapter, MethodLevel } from '../loggers/adapter.js';
import type { LazySinon, StubMaker } from './sinon/lazy-sinon.js';

/**
 * The options of `spyLogger`, `spyEveryLogger` and `captureLogs`.
 * @example spyLogger(logger, { passthrough: false });
 */
export interface SpyOptions {
  /** False keeps every call from the real logger. */
  passthrough?: boolean;
  /** The name of its records. */
  name?: string;
  /** More methods that log, with their levels: `{ notice: 'info' }`. */
  levels?: Readonly<Record<string, MethodLevel>>;
  /** For a family of loggers that is not built in. */
  adapter?: LoggerAdapter<never>;
  /** The Sinon sandbox whose call order the stubs share. Sinon's own by default. */
  sandbox?: StubMaker;
  /** False records without Sinon's cost and history. */
  stubs?: boolean;
  /** Whether records say where they were logged. Follows `stubs` by default. */
  callSite?: boolean;
}

export interface SpySettings extends SpyOptions {
  /** The Sinon that the caller imports. */
  sinon: LazySinon;
  /** What holds where no call has given `stubs`. Only `failOnLogs` makes it false. */
  hasStubsByDefault: boolean;
  /** True if `passthrough` came from `failOnLogs` or from outside any test, so that no test asked for it. */
  isPassthroughOfSuite?: boolean;
}

/** Whether a logger needs the same patches under both. */
export const needSamePatches = (a: SpySettings, b: SpySettings): boolean =>
  a.adapter === b.adapter && a.levels === b.levels && (a.stubs !== false) === (b.stubs !== false);
