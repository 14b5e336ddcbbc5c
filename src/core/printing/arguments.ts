import { host } from '#host';
import { LogUsageError } from '../errors.js';
import { type Fields, isObject, isPlain, outcomeOf } from '../util/values.js';
import { clip, show } from './print.js';

// Refuses wrong arguments, and prints them safely in the error.

export function requireFunction(value: unknown, caller: string): void {
  if (typeof value !== 'function') {
    const fix = host.types.isPromise(value) ? ' Pass () => work() in the place of work().' : '';
    throw new LogUsageError(`${caller} needs a function to run, but got ${kindOf(value)}.${fix}`);
  }
  if (host.types.isGeneratorFunction(value)) {
    throw new LogUsageError(
      `${caller} would never run a generator's body. Give it a plain function.`,
    );
  }
}

/** Refuses unknown keys and wrong types (`'string|function'`), and drops undefined values. */
export function checkOptions<T extends object>(
  caller: string,
  options: T | undefined,
  shape: Record<keyof T, string>,
): Partial<T> {
  const given: Fields = {};
  if (options === undefined) return given as Partial<T>;
  if (!isPlain(options)) {
    throw new LogUsageError(
      `${caller} takes its options as an object, but got ${kindOf(options)}.`,
    );
  }
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(shape, key)) {
      const known = Object.keys(shape).join(', ');
      throw new LogUsageError(`${caller} has no option ${show(key)}. Use one of: ${known}.`);
    }
    if (value === undefined) continue;
    const wanted = shape[key as keyof T].split('|');
    if (value === null || !wanted.includes(typeof value)) {
      const kinds = wanted.join(' or ');
      throw new LogUsageError(`The option ${key} must be of type ${kinds}, not ${kindOf(value)}.`);
    }
    given[key] = value;
  }
  return given as Partial<T>;
}

/** For an argument of the wrong type: the name of an instance's class, and else the value itself. */
export function kindOf(value: unknown): string {
  const isInstance =
    isObject(value) &&
    !isPlain(value as unknown) &&
    !Array.isArray(value) &&
    !host.types.isRegExp(value);
  const name: unknown = isInstance && outcomeOf(() => value.constructor.name);
  if (typeof name !== 'string' || name === '') return show(value, 60);
  // A bundler may have put an underscore before the name, as in Playwright's `_Page`.
  return `an instance of ${clip(name.replace(/^_+/, ''))}`;
}
