// The code and its state are CommonJS, shared with `require`. Only Sinon is the imported copy.
import sinon from 'sinon';
import { type CaptureLogs, type SpyLogger, withSinon } from './spy/spy-logger.js';

export type * from './api.js';
// By name, because `export *` would add `__esModule`.
export { allLogs, assertLogged, assertNothingLogged, configureLogs, containing } from './api.js';
export { createLogSandbox, expectLogs, expectNoLogs, LogAssertionError } from './api.js';
export { logsOf, LogUsageError, restoreAll, restoreLogger, watchWarnings } from './api.js';
export { logStream, watchLogFile, watchStream, withLogSandbox } from './api.js';

const bound = withSinon(sinon);

/**
 * Records what a logger is given, and returns it with its level methods as Sinon stubs.
 * @example const logger = spyLogger(pino());
 */
export const spyLogger: SpyLogger = bound.spyLogger;

/**
 * Spies on a logger while `fn` runs, and returns its logs.
 * @example const { messages } = captureLogs(logger, () => run());
 */
export const captureLogs: CaptureLogs = bound.captureLogs;
