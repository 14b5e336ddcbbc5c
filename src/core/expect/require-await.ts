import { LogUsageError } from '../errors.js';
import { outside } from '../sandbox/sandbox.js';
import { pointAt } from '../util/stack.js';
import type { Check } from './check.js';

/** A promise that knows whether anyone waited for it. */
class AwaitAwarePromise<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  awaited = false;

  override then<A = T, B = never>(
    resolved?: ((value: T) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.awaited = true;
    return super.then(resolved, rejected);
  }
}

/** Makes it a usage error if the test ends without having awaited the promise. */
export function requireAwait<T>(
  { sandbox, trace }: Check,
  callName: string,
  promise: Promise<T>,
): Promise<T> {
  if (sandbox === outside) return promise;
  const watched = new AwaitAwarePromise<T>((resolve, reject) => promise.then(resolve, reject));
  let settled = false;
  const mark = (): void => void (settled = true);
  // This also keeps a forgotten rejection from failing some later test.
  Promise.prototype.then.call(watched, mark, mark);
  sandbox.pending.add({
    settle() {
      if (settled && watched.awaited) return undefined;
      throw pointAt(
        new LogUsageError(`${callName} was left unsettled. Await it, or return it.`),
        trace(),
      );
    },
  });
  return watched;
}
