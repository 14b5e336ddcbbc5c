import { host } from '#host';
import { LEVELS, STANDARD, standardLevel } from '../records/levels.js';
import { type Fields, getOrCreate, hasMethods, isError, valueAt } from '../util/values.js';
import type { MethodLevel, SpyTools } from './adapter.js';

/** Computes once for each key object. */
export function cached<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => getOrCreate(known, key, compute);
}

/** Places a logger's own levels between the standard ones that it has, by its own numbers. */
export function ranked(
  numbers: Record<string, number>,
  order: 'higher is severer' | 'lower is severer',
): Record<string, MethodLevel> {
  const levels = Object.entries(numbers);
  const steps = [...new Set(Object.values(numbers))].sort((a, b) => a - b);
  if (order === 'lower is severer') steps.reverse();
  const anchors = steps.flatMap((number, step) => {
    const ranks = levels.flatMap(
      ([name, it]) => (it === number && standardLevel(name)?.rank) || [],
    );
    return ranks.length > 0 ? [{ step, rank: Math.min(...ranks) }] : [];
  });
  const rankAt = (step: number): number => {
    const below = anchors.findLast((anchor) => anchor.step <= step);
    const above = anchors.find((anchor) => anchor.step > step);
    const base = below ?? above ?? { step: 0, rank: 10 };
    const alone = anchors.length > 0 ? 10 : 50 / Math.max(1, steps.length - 1);
    const slope = below && above ? (above.rank - below.rank) / (above.step - below.step) : alone;
    // Nothing lies below trace, the lowest level that a check can forbid by name.
    return Math.max(LEVELS.trace.rank, base.rank + slope * (step - base.step));
  };
  return Object.fromEntries(
    levels.map(([level, number]) => [level, { level, rank: rankAt(steps.indexOf(number)) }]),
  );
}

/** The error under one of the two usual keys. */
export function errorIn(fields: object): Error | undefined {
  if (!('err' in fields || 'error' in fields)) return undefined;
  return [valueAt(fields, 'err'), valueAt(fields, 'error')].find(isError);
}

/** The table of a family that has the six standard methods. */
export const STANDARD_METHODS: Readonly<Record<string, string>> = Object.fromEntries(
  STANDARD.map((level) => [level, level]),
);

/** The last object in a prototype chain that has this key, which every logger of a family shares. */
export function baseWith(object: object, key: PropertyKey): object {
  const parent: object | null = Object.getPrototypeOf(object);
  return parent && key in parent ? baseWith(parent, key) : object;
}

/** A child from before the spy has no patches of its own, but calls the methods of its class. */
export function wrapOnPrototype(
  spy: SpyTools,
  prototype: object,
  methods: readonly string[],
): void {
  for (const method of methods.filter((it) => hasMethods(prototype, it))) {
    spy.wrap(prototype, method, (self, args, proceed) => spy.log(self, method, args, proceed));
  }
}

/** Whether `fields` has every key of `part`, with the same value. */
export function includesAll(fields: object | undefined, part: object | undefined): boolean {
  return Object.entries(part ?? {}).every(([key, value]) =>
    host.isDeepEqual(Reflect.get(fields ?? {}, key), value),
  );
}

/** Whether two sets of bindings have the same value for each key that both have. */
export function agrees(ours: Fields, theirs: Fields = {}): boolean {
  return Object.keys(ours).every(
    (key) => !(key in theirs) || host.isDeepEqual(ours[key], theirs[key]),
  );
}

const mentionsStack = cached((fn: object): boolean =>
  /\.stack\b|stackTrace|caller|callSite/i.test(Function.prototype.toString.call(fn)),
);

/** Whether the source of any of these functions suggests that it reads a stack to name its caller. */
export function namesCallerIn(...functions: unknown[]): 'by text' | false {
  return functions.some((fn) => typeof fn === 'function' && mentionsStack(fn)) && 'by text';
}
