import { types } from 'node:util';
import type { WrappedCall } from './patches.js';

/**
 * Gives `use` what a wrapped method returned, or what an async one resolves to, and returns it for
 * the caller. Any other promise may be shared, and to listen to it would hide its rejection.
 */
export function useResult(
  proceed: object,
  result: unknown,
  use: (value: unknown) => void,
): unknown {
  const passOn = (value: unknown): unknown => {
    use(value);
    return value;
  };
  const { original } = proceed as Partial<WrappedCall>;
  const isAsync = types.isAsyncFunction(original) && types.isPromise(result);
  return isAsync ? result.then(passOn) : passOn(result);
}
