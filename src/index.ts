import sinon from 'sinon';
import { type CaptureLogs, type SpyLogger, withSinon } from './spy/spy-logger.js';

export * from './api.js';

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
