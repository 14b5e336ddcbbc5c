import { getOrCreate } from '../util/values.js';

export type Undo = () => void;

/** `proceed` makes the real call, with other arguments if it is given some. */
type Around = (args: unknown[], proceed: (args?: unknown[]) => unknown, self: never) => unknown;

/** Stands in front of a method. If something else covers it meanwhile, it stays and passes calls on. */
export function replaceMethod(target: object, key: string, around: Around): Undo {
  const before = Object.getOwnPropertyDescriptor(target, key);
  let isOn = true;
  function replacement(this: never, ...args: unknown[]): unknown {
    const original = before?.value ?? Reflect.get(Object.getPrototypeOf(target), key);
    const proceed = (given = args): unknown => Reflect.apply(original, this, given);
    return isOn ? around(args, proceed, this) : proceed();
  }
  Object.defineProperty(target, key, { value: replacement, writable: true, configurable: true });
  return () => {
    isOn = false;
    if (Reflect.get(target, key) !== replacement) return;
    if (before) Object.defineProperty(target, key, before);
    else Reflect.deleteProperty(target, key);
  };
}

/** Returns true to keep what was written from its destination. */
export type Listener<Write> = (write: Write) => boolean;

/** Hooks a target, and tells the listener of each write. */
export type Install<Write> = (emit: Listener<Write>) => Undo;

const hooked = new WeakMap<object, { listeners: Set<Listener<never>>; undo: Undo }>();

/** All who listen to one target share its hooks, so they may leave in any order. */
export function listen<Write>(
  target: object,
  install: Install<Write>,
  listener: Listener<Write>,
): Undo {
  const { listeners, undo } = getOrCreate(hooked, target, () => {
    const all = new Set<Listener<Write>>();
    const emit = (write: Write): boolean => [...all].map((it) => it(write)).includes(true);
    return { listeners: all, undo: install(emit) };
  });
  listeners.add(listener);
  return () => {
    if (!listeners.delete(listener) || listeners.size > 0) return;
    hooked.delete(target);
    undo();
  };
}
