import { types } from 'node:util';
import { isPlain, valueAt } from '../util/values.js';

// What can be learnt about a logger of no known family without running any of its code.

/** Keys by which the prototypes of objects, functions, emitters and streams are known. */
const BUILT_IN_MARKS = ['hasOwnProperty', 'apply', 'setMaxListeners', 'pipe', 'cork'];
/** A list under another key may be of the lines that were logged, and grow in any instance. */
const CONTEXT_LIST = /tag|scope|name|prefix|context|binding|field|path|label/i;
const MAX_DEPTH = 3;

/** An object and its prototypes, short of those that Node provides. */
export function layersOf(object: object | null): object[] {
  if (!object || BUILT_IN_MARKS.some((key) => Object.hasOwn(object, key))) return [];
  return [...layersOf(Object.getPrototypeOf(object)), object];
}

export function membersOf(object: object): [string, PropertyDescriptor][] {
  return layersOf(object).flatMap((it) => Object.entries(Object.getOwnPropertyDescriptors(it)));
}

const sourceOf = (fn: unknown): string =>
  typeof fn === 'function' ? Function.prototype.toString.call(fn) : '';

/** Whether a method of this class constructs the class, or one that is named after it. */
export function makesOwnKind(prototype: object): boolean {
  const name = valueAt(Object(valueAt(prototype, 'constructor')), 'name') || 'constructor';
  return membersOf(prototype).some(([key, { value }]) => {
    const constructed = key === 'constructor' ? null : sourceOf(value).match(/\bnew\W+[\w.$]+/g);
    return constructed?.some((it) => it.includes(`${name}`) || it.endsWith('.constructor'));
  });
}

const hasPrivateFields = (prototype: object): boolean =>
  /\.#\w+\s*=[^=]/.test(sourceOf(valueAt(prototype, 'constructor')));

/** Whether `other` has a key, a longer name or a link that the logger lacks, or may hide one. */
export function hasAddedTo(logger: object, other: object): boolean {
  const hasMoreKeys = (ours: object, theirs: object, depth: number): boolean =>
    depth < MAX_DEPTH &&
    Object.keys(theirs).some((key) => isMore(key, valueAt(ours, key), valueAt(theirs, key), depth));

  function isMore(key: string, ours: unknown, theirs: unknown, depth: number): boolean {
    if (ours === theirs || theirs === undefined || theirs === null) return false;
    if (ours === undefined || ours === null || theirs === logger) return true;
    if (typeof ours === 'string') return typeof theirs === 'string' && theirs.includes(ours);
    if (Array.isArray(ours))
      return Array.isArray(theirs) && CONTEXT_LIST.test(key) && theirs.length > ours.length;
    if (types.isMap(ours)) return types.isMap(theirs) && theirs.size > ours.size;
    return isPlain(ours) && isPlain(theirs) && hasMoreKeys(ours, theirs, depth + 1);
  }

  return hasMoreKeys(logger, other, 0) || layersOf(other).some(hasPrivateFields);
}
