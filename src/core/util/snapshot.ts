import { host } from '#host';
import { type Fields, isObject, isPlain, valueAt } from './values.js';

const MAX_DEPTH = 20;
const MAX_VALUES = 10_000;

interface Walk {
  /** How many more values may be copied. */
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
  const keys = Object.keys(value);
  if (keys.length > walk.left) return value;
  walk.left -= keys.length;

  const simple = isSimple(value, keys, plain);
  const clone = (
    !simple ? byDescriptors(value) : plain ? { ...value } : Array.prototype.slice.call(value)
  ) as Fields;
  walk.seen?.set(value, clone);
  for (const key of keys) {
    const inner = simple ? clone[key] : valueAt(clone, key);
    if (!isObject(inner)) continue;
    walk.seen ??= new Map([[value, clone]]);
    clone[key] = copy(inner, depth + 1, walk);
  }
  return clone;
}

/** Whether spreading copies it faithfully, and runs no getter. */
function isSimple(value: Fields, keys: readonly string[], plain: boolean): boolean {
  if (plain ? Object.getPrototypeOf(value) !== Object.prototype : keys.length !== value.length) {
    return false;
  }
  for (const key of keys) if (Object.getOwnPropertyDescriptor(value, key)?.get) return false;
  return Object.getOwnPropertySymbols(value).length === 0;
}

function byDescriptors(value: object): object {
  const clone: object = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  for (const key of Reflect.ownKeys(value)) {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    if ('value' in property) property.writable = true;
    Object.defineProperty(clone, key, property);
  }
  return clone;
}

function isPlainArray(value: object, room: number): boolean {
  if (host.types.isProxy(value) || !Array.isArray(value)) return false;
  return value.length <= room && Array.isArray(Object.getPrototypeOf(value));
}

/** `Object.assign({}, ...sources)`, but getters are carried over and not run. */
export function merge(sources: readonly unknown[], omit: readonly string[] = []): Fields {
  const fields: Fields = {};
  for (const source of sources) {
    if (!isObject(source)) continue;
    // Plain objects were copied with the arguments. An instance was not, so its values are now.
    const own = isPlain(source) ? (value: unknown) => value : snapshot;
    for (const key of Object.keys(source)) {
      if (omit.includes(key)) continue;
      const { get, value } = Object.getOwnPropertyDescriptor(source, key)!;
      if (get || key in fields) {
        const content = get ? { get: get.bind(source) } : { value: own(value), writable: true };
        Object.defineProperty(fields, key, { ...content, enumerable: true, configurable: true });
      } else {
        fields[key] = own(value);
      }
    }
  }
  return fields;
}

/** Splits an object into values and getters, so that a logger's code can be given the values alone. */
export function splitGetters(object: unknown): { values: unknown; getters?: Fields } {
  if (!isPlain(object)) return { values: object };
  const keys = Object.keys(object);
  const getters = keys.filter((key) => Object.getOwnPropertyDescriptor(object, key)?.get);
  if (getters.length === 0) return { values: object };
  const others = keys.filter((key) => !getters.includes(key));
  return { values: merge([object], getters), getters: merge([object], others) };
}
