import { LogUsageError } from '../core/errors.js';

/** Thrown at the start if a runner lacks something that we need, as no test may go unchecked. */
export function unsupportedRunner(entry: string, versions: string, lack: string): LogUsageError {
  return new LogUsageError(
    `expect-logs/${entry} cannot check the tests here: ${lack}. It works with ${versions}. ` +
      'In any other runner, wrap each test in withLogSandbox().',
  );
}

/** Misuse is never the failure that `test.failing` and its kin wait for. */
export function isMisuse(error: unknown): boolean {
  return error instanceof LogUsageError;
}
