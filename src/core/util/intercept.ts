import { type Method, Patch, patchOf, removeLeftovers, type Undo } from './patch.js';
import { hasMethods, isObject } from './values.js';

/** Stands in front of a function. `proceed` makes the real call, with other arguments if given some. */
export type Interceptor = (
  args: unknown[],
  proceed: (args?: unknown[]) => unknown,
  self: never,
) => unknown;

const imitated = new WeakMap<Method, Method>();

/** A proxy has the length, kind and properties of a function, which runners and mock tools read. */
function lookAlike(
  given: Method,
  apply: (fn: Method, self: never, args: unknown[]) => unknown,
): Method {
  // A proxy of a proxy would keep a chain of finished patches alive.
  const fn = imitated.get(given) ?? given;
  const proxy = new Proxy(fn, {
    apply,
    get: (_, key) => (key === 'toString' ? () => fn.toString() : Reflect.get(fn, key)),
  });
  imitated.set(proxy, fn);
  return proxy;
}

/** For a function that is handed over, and is no property of anything. */
export function wrapFunction(fn: Method, around: Interceptor): Method {
  return lookAlike(fn, (_, self, args) =>
    around(args, (given = args) => Reflect.apply(fn, self, given), self),
  );
}

/** Puts `around` in front of a method, if there is such a method. */
export function intercept(target: object, key: PropertyKey, around: Interceptor): Undo {
  const method: unknown = Reflect.get(target, key);
  if (typeof method !== 'function') return () => {};
  const patch = new Patch(target, key);
  const proxy = lookAlike(method as Method, (_, self, args) => {
    const proceed = (given = args): unknown => Reflect.apply(patch.below(self), self, given);
    if (patch.isApplied) return around(args, proceed, self);
    removeLeftovers();
    return proceed();
  });
  patch.withProxy(proxy).apply();
  return () => {
    const { cover } = patch;
    patch.undo();
    interceptRestore(cover, (_, restore) => {
      const result = restore();
      removeLeftovers();
      return result;
    });
  };
}

/** The same, unless a function of ours is there already. It is for the methods of mock tools. */
export function interceptOnce(target: object, key: PropertyKey, around: Interceptor): Undo {
  return patchOf(Reflect.get(target, key))?.isApplied ? () => {} : intercept(target, key, around);
}

/** Stands in front of the methods that restore a mock of Sinon, Jest, Vitest or Node. */
export function interceptRestore(fn: unknown, around: Interceptor): void {
  if (typeof fn !== 'function') return;
  const mock: unknown = Reflect.get(fn, 'mock');
  if (isObject(mock) && hasMethods(mock, 'callCount')) interceptOnce(mock, 'restore', around);
  else
    for (const key of mock ? ['mockRestore', Symbol.dispose] : ['restore'])
      interceptOnce(fn, key, around);
}
