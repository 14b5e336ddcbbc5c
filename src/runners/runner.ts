import { LogUsageError } from '../core/errors.js';

/** Thrown at the start if a runner lacks something that we need, as no test may go unchecked. */
export function unsupportedRunner(entry: string, versions: string, lack: string): LogUsageError {
  return new LogUsageError(
    `expect-logs/${entry} cannot check the tests here: ${lack}. It works with ${versions}. ` +
      'In any other runner, wrap each test in withLogSandbox().',
  );
}

/** A usage error never counts as the expected failure of `test.failing` or `test.fails`. */
export function isMisuse(error: unknown): boolean {
  return error instanceof LogUsageError;
}
