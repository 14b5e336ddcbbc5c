import { LogUsageError } from '../errors.js';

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

type Body = (this: unknown, ...args: never[]) => unknown;

/** Runners read a body's length, kind and source text, so the result has those of `body`. */
export function wrapBody<Fn extends Body>(
  body: Fn,
  around: (call: () => unknown, args: unknown[]) => unknown,
): Fn {
  return new Proxy(body, {
    apply: (_, self, args) => around(() => Reflect.apply(body, self, args), args),
    get: (_, key) => (key === 'toString' ? () => body.toString() : Reflect.get(body, key)),
  });
}
