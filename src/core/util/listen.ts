import type { Undo } from './patch.js';
import { getOrCreate } from './values.js';

/** Returns true to keep what was written from its destination. */
export type Listener<Write> = (write: Write) => boolean;

/** Hooks a target, and tells the listener of each write. */
export type Install<Write> = (emit: Listener<Write>) => Undo;

const hooked = new WeakMap<object, { listeners: Set<Listener<never>>; undo: Undo }>();

/** The listeners of one target share its hooks, so they may be removed in any order. */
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
