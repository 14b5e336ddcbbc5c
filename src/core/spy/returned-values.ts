import { host } from '#host';
import { hasLevelMethod } from '../loggers/children.js';
import { override, type Undo, undoAll } from '../util/patch.js';
import { isThenable } from '../util/values.js';

type PassOn = (value: unknown) => unknown;

/** The promises whose `then` is ours for now. One method may return what another returned. */
const followed = new WeakSet<object>();

/** Looks at what a logger's methods return or promise, before the code that called them does. */
export class ReturnedValues {
  readonly #undos = new Set<Undo>();

  /** Shows `listener` what `method` returned, or what that resolves to. Returns it for the caller. */
  observe(method: unknown, result: unknown, listener: (value: unknown) => void): unknown {
    const passOn: PassOn = (value) => {
      listener(value);
      return value;
    };
    if (!isThenable(result) || hasLevelMethod(result)) return passOn(result);
    // An async method makes a new promise for each call, so the caller can be given another.
    if (host.types.isAsyncFunction(method) || !Object.isExtensible(result))
      return Promise.resolve(result).then(passOn);
    if (!followed.has(result)) this.#waitForFirstListener(result, passOn);
    return result;
  }

  /** Restores the promises that nobody has listened to. */
  removeAll(): void {
    for (const undo of this.#undos) undo();
  }

  /** To listen at once would hide a rejection that nobody handles, or start a lazy query. */
  #waitForFirstListener(promise: PromiseLike<unknown>, passOn: PassOn): void {
    const { then, constructor } = promise;
    const restore = undoAll([
      // `await` skips the `then` of a promise whose constructor is `Promise` itself.
      host.types.isPromise(promise) && override(promise, 'constructor', new Proxy(constructor, {})),
      override(promise, 'then', (onValue?: PassOn, onError?: PassOn) => {
        undo();
        const listener: PassOn = (value) =>
          typeof onValue === 'function' ? onValue(passOn(value)) : passOn(value);
        return then.call(promise, listener, onError);
      }),
    ]);
    const undo = (): void => {
      restore();
      followed.delete(promise);
      this.#undos.delete(undo);
    };
    followed.add(promise);
    this.#undos.add(undo);
  }
}
