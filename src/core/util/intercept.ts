import { type Method, Patch, patchOf, removeLeftovers, type Undo } from './patch.js';
import { hasMethods, isObject } from './values.js';

/** Runs in the place of a function. `proceed` makes the real call, with any arguments given. */
export type Interceptor = (
  args: unknown[],
  proceed: (args?: unknown[]) => unknown,
  self: never,
) => unknown;

const proxyTargets = new WeakMap<Method, Method>();

/** A proxy has the length, kind and properties of a function, which runners and mock tools read. */
function createProxy(
  given: Method,
  apply: (fn: Method, self: never, args: unknown[]) => unknown,
): Method {
  // A proxy of a proxy would keep a chain of finished patches alive.
  const fn = proxyTargets.get(given) ?? given;
  const proxy = new Proxy(fn, {
    apply,
    get: (_, key) => (key === 'toString' ? () => fn.toString() : Reflect.get(fn, key)),
  });
  proxyTargets.set(proxy, fn);
  return proxy;
}

/** Like `intercept`, for a function that is not a property of any object, such as a callback. */
export function wrapFunction(fn: Method, around: Interceptor): Method {
  return createProxy(fn, (_, self, args) =>
    around(args, (given = args) => Reflect.apply(fn, self, given), self),
  );
}

/** Has `around` handle every call to a method. It does nothing if there is no such method. */
export function intercept(target: object, key: PropertyKey, around: Interceptor): Undo {
  const method: unknown = Reflect.get(target, key);
  if (typeof method !== 'function') return () => {};
  const patch = new Patch(target, key);
  const proxy = createProxy(method as Method, (_, self, args) => {
    const proceed = (given = args): unknown => Reflect.apply(patch.below(self), self, given);
    if (patch.isApplied) return around(args, proceed, self);
    removeLeftovers();
    return proceed();
  });
  patch.withProxy(proxy).apply();
  return () => {
    const { replacement } = patch;
    patch.undo();
    interceptRestore(replacement, (_, restore) => {
      const result = restore();
      removeLeftovers();
      return result;
    });
  };
}

/** Like `intercept`, but does nothing if we have patched the method already. */
export function interceptOnce(target: object, key: PropertyKey, around: Interceptor): Undo {
  return patchOf(Reflect.get(target, key))?.isApplied ? () => {} : intercept(target, key, around);
}

/** Intercepts the methods that restore a mock of Sinon, Jest, Vitest or Node. */
export function interceptRestore(fn: unknown, around: Interceptor): void {
  if (typeof fn !== 'function') return;
  const mock: unknown = Reflect.get(fn, 'mock');
  if (isObject(mock) && hasMethods(mock, 'callCount')) interceptOnce(mock, 'restore', around);
  else
    for (const key of mock ? ['mockRestore', Symbol.dispose] : ['restore'])
      interceptOnce(fn, key, around);
}
