import { LogUsageError } from '../errors.js';
import { publishUnseen } from '../sandbox/recorder.js';
import type { LoggerSource } from './logger-source.js';

/** A mock may have swallowed calls to this method, so checks on its levels cannot be trusted. */
export function reportCallsLostToMock(source: LoggerSource, method: string): void {
  // Any other method that records depend on, such as `write`, carries every level.
  const own = source.methods.get(method);
  const levels = own && method !== 'log' ? [own] : source.levels.values();
  for (const level of levels) publishUnseen(source, level, method);
}

/** The real method has been put back in the place of ours, so no check can be trusted. */
export function reportSpyRemoved(source: LoggerSource, method: string): void {
  source.error ??= new LogUsageError(
    `The method ${method} of ${source.label} was replaced after spyLogger(), so calls may have ` +
      'gone unrecorded. Restore earlier mocks, and set the level, before spying.',
  );
}
