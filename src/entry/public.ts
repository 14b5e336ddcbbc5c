import { loadPart } from '../platform/fs.js';
import type { watchPage as WatchPage } from '../watch/page.js';
import type * as Watches from './watches.js';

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
export type { FileOptions } from '../watch/file.js';
export { allLogs, type DisposableLogs, type Logs, logsOf } from '../views/logs.js';
export { restoreAll, restoreLogger } from '../spy/spy-logger.js';
export type { SpiedLogger } from '../spy/types.js';
export type { SpyOptions } from '../spy/options.js';
export type { OutputOptions, StreamOptions } from '../watch/text-source.js';
export type { PageOptions } from '../watch/page.js';
export { watchWarnings } from '../watch/warnings.js';

const watches = loadPart<typeof Watches>('watches');
const page = loadPart<{ watchPage: typeof WatchPage }>('page');

export const watchLogFile: typeof Watches.watchLogFile = (...args) =>
  watches().watchLogFile(...args);
export const watchStream: typeof Watches.watchStream = (...args) => watches().watchStream(...args);
export const logStream: typeof Watches.logStream = (...args) => watches().logStream(...args);
export const watchOutput: typeof Watches.watchOutput = (...args) => watches().watchOutput(...args);
export const watchPage: typeof WatchPage = (...args) => page().watchPage(...args);
