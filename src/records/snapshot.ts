import { types } from 'node:util';
import { type Fields, isObject, isPlain } from './values.js';

const MAX_DEPTH = 20;
const MAX_VALUES = 10_000;

interface Walk {
  left: number;
  /** Made on the first nested object, since most logged data is flat. */
  seen?: Map<object, object>;
}

/** Copies plain data. Instances, proxies and whatever lies past the limits stay by reference. */
export function snapshot<T>(value: T): T {
  if (!isObject(value)) return value;
  try {
    return copy(value, 0, { left: MAX_VALUES }) as T;
  } catch {
    return value;
  }
}

function copy(value: Fields, depth: number, walk: Walk): object {
  const plain = isPlain(value);
  if (!plain && !isPlainArray(value, walk.left)) return value;
  const known = walk.seen?.get(value);
  if (known) return known;
  if (depth >= MAX_DEPTH) return value;
  const keys = Reflect.ownKeys(value);
  if (keys.length > walk.left) return value;
  walk.left -= keys.length;

  const parent: object | null = Object.getPrototypeOf(value);
  const twin: object = !plain ? [] : parent === Object.prototype ? {} : Object.create(parent);
  walk.seen?.set(value, twin);
  for (const key of keys) {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    if (isObject(property.value)) {
      walk.seen ??= new Map([[value, twin]]);
      property.value = copy(property.value, depth + 1, walk);
    }
    put(twin, key, property);
  }
  return twin;
}

function isPlainArray(value: object, room: number): boolean {
  if (types.isProxy(value) || !Array.isArray(value)) return false;
  return value.length <= room && Array.isArray(Object.getPrototypeOf(value));
}

function put(target: object, key: PropertyKey, property: PropertyDescriptor): void {
  if (property.enumerable && 'value' in property && !(key in target)) {
    (target as Record<PropertyKey, unknown>)[key] = property.value;
  } else {
    Object.defineProperty(target, key, property);
  }
}

/** `Object.assign({}, ...sources)`, but getters are carried over and not run. */
export function merge(sources: readonly unknown[], omit: readonly string[] = []): Fields {
  const fields: Fields = {};
  for (const source of sources) {
    if (!isObject(source)) continue;
    // Plain data is a copy already; an instance is not, and neither is what it holds.
    const own = isPlain(source) ? (value: unknown) => value : snapshot;
    for (const key of Object.keys(source)) {
      if (omit.includes(key)) continue;
      const { get, value } = Object.getOwnPropertyDescriptor(source, key)!;
      const content = get ? { get: get.bind(source) } : { value: own(value), writable: true };
      put(fields, key, { ...content, enumerable: true, configurable: true });
    }
  }
  return fields;
}
