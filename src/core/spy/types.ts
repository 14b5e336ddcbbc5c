import type { SinonStub } from 'sinon';
import type { SilentLogger } from '../loggers/silent.js';
import type { LogOptions } from '../sandbox/options.js';
import type { DisposableLogs, Logs } from '../views/logs.js';
import type { SpyOptions } from './options.js';

type KnownMethod =
  | 'trace'
  | 'debug'
  | 'info'
  | 'warn'
  | 'error'
  | 'fatal'
  | 'warning'
  | 'critical'
  | 'log'
  | 'verbose'
  | 'http'
  | 'silly'
  | 'mark'
  | 'success'
  | 'fail'
  | 'ready'
  | 'start'
  | 'box';

/** For winston, log4js and tslog, `log` takes a level as an argument, and has no stub. */
type LevelMethod<Logger> = Logger extends
  { transports: unknown } | { addContext: unknown } | { getSubLogger: unknown }
  ? Exclude<KnownMethod, 'log'>
  : KnownMethod;

/** A stub's members without its call signature, so that calls keep the logger's own types. */
type StubMembers = Omit<SinonStub<unknown[], unknown>, never>;

/**
 * The logger, with its level methods typed as Sinon stubs too.
 * @example let logger: SpiedLogger<pino.Logger>;
 */
export type SpiedLogger<Logger = SilentLogger, Extra extends string = never> = Logger & {
  [Method in keyof Logger & (LevelMethod<Logger> | Extra)]: StubMembers;
};

export interface SpyLogger {
  (): SpiedLogger<SilentLogger>;
  (logger: undefined, options: SpyOptions): SpiedLogger<SilentLogger>;
  <Logger extends object>(): SpiedLogger<Logger>;
  <Logger extends object>(logger: undefined, options: SpyOptions): SpiedLogger<Logger>;
  <Logger extends object>(logger: Logger, options: SpyOptions & { stubs: false }): Logger;
  <Logger extends object, Extra extends string = never>(
    logger: Logger,
    options?: SpyOptions & { levels?: Record<Extra, unknown> },
  ): SpiedLogger<Logger, Extra>;
}

export interface CaptureLogs {
  (logger: object, fn: () => PromiseLike<unknown>, options?: SpyOptions): Promise<Logs>;
  (logger: object, fn: () => unknown, options?: SpyOptions): Logs;
  (logger: object, options?: SpyOptions): DisposableLogs;
  (logger: object, fn: undefined, options: SpyOptions): DisposableLogs;
}

export type SpyEveryLogger = (module: object, options?: SpyOptions) => Logs;

export type FailOnLogs = <Source extends object>(source: Source, options?: LogOptions) => Source;
