type AnyFunction = (this: unknown, ...args: never[]) => unknown;

/** The result has the length, kind, source text and properties of `fn`, as tools read those. */
export function wrapFunction<Fn extends AnyFunction>(
  fn: Fn,
  around: (call: () => unknown, args: unknown[]) => unknown,
): Fn {
  return new Proxy(fn, {
    apply: (_, self, args) => around(() => Reflect.apply(fn, self, args), args),
    get: (_, key) => (key === 'toString' ? () => fn.toString() : Reflect.get(fn, key)),
  });
}
