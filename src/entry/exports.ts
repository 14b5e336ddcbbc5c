// All that the package exports. The build takes the names of both index files from here.
import type { CaptureLogs, SpyEveryLogger, SpyLogger } from '../spy/types.js';

export { LogAssertionError, LogUsageError } from '../errors.js';
export {
  assertLogged,
  assertNothingLogged,
  expectLogs,
  expectNoLogs,
} from '../expect/expect-logs.js';
export type { LogCheck, LogExpectation } from '../expect/expectation.js';
export { waitForLogs } from '../expect/wait-for-logs.js';
export type { LoggerAdapter, SpyTools } from '../loggers/adapter.js';
export type { SilentLogger } from '../loggers/silent.js';
export { anywhere } from '../matching/anywhere.js';
export { containing } from '../matching/matchers.js';
export type { LogMatch } from '../matching/match.js';
export type { LevelName } from '../records/levels.js';
export type { LogContent, LogRecord } from '../records/record.js';
export {
  configureLogs,
  createLogSandbox,
  type LogSandbox,
  withLogSandbox,
} from '../sandbox/manual.js';
export type { LogOptions } from '../sandbox/options.js';
export { type FileOptions, watchLogFile } from '../watch/file.js';
export { allLogs, type DisposableLogs, type Logs, logsOf } from '../views/logs.js';
export { restoreAll, restoreLogger } from '../spy/spy-logger.js';
export type { SpiedLogger } from '../spy/types.js';
export type { SpyOptions } from '../spy/options.js';
export type { OutputOptions, StreamOptions } from '../watch/text-source.js';
export { type PageOptions, watchPage } from '../watch/page.js';
export { watchWarnings } from '../watch/warnings.js';
export { watchOutput } from '../watch/output.js';
export { logStream, watchStream } from '../watch/stream.js';

// These make stubs, so `createApi` binds them to the copy of Sinon that their caller uses.

/**
 * Records what a logger is given, and returns it with its level methods as Sinon stubs.
 * @example const logger = spyLogger(pino());
 */
export declare const spyLogger: SpyLogger;

/**
 * Spies on a logger while `fn` runs, and returns its logs.
 * @example const { messages } = captureLogs(logger, () => run());
 */
export declare const captureLogs: CaptureLogs;

/**
 * The logs of every logger that a module such as pino makes, or of every instance of a class.
 * @example const logs = spyEveryLogger(pino, { passthrough: false });
 */
export declare const spyEveryLogger: SpyEveryLogger;
