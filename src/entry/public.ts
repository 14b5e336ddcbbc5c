export { LogAssertionError, LogUsageError } from '../errors.js';
export {
  assertLogged,
  assertNothingLogged,
  expectLogs,
  expectNoLogs,
} from '../expect/expect-logs.js';
export type { LogCheck, LogExpectation } from '../expect/expectation.js';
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
export { watchOutput } from '../watch/output.js';
export { logStream, watchStream } from '../watch/stream.js';
export type { OutputOptions, StreamOptions } from '../watch/text-source.js';
export { watchWarnings } from '../watch/warnings.js';
