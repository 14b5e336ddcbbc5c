import { host } from '#host';
import { LogUsageError } from '../errors.js';
import { clip, show } from '../printing/print.js';
import { merge } from '../util/snapshot.js';
import { type Fields, hasMethods, INSPECT, isObject, isPlain, valueAt } from '../util/values.js';
import { holdsInAnyColour } from './colours.js';

/** A matcher of Sinon, from any copy of it, or one made by `containing` or `anywhere`. */
export interface ValueMatcher {
  test(value: unknown): boolean;
}

/** A matcher of Jest, Vitest or Jasmine, such as `expect.any(String)`. */
export interface AsymmetricMatcher {
  asymmetricMatch(value: unknown, ...tools: unknown[]): boolean;
}

export type Matcher = ValueMatcher | AsymmetricMatcher;

export abstract class OwnMatcher implements ValueMatcher {
  abstract test(value: unknown): boolean;
}

export class Containing extends OwnMatcher {
  constructor(readonly text: string) {
    super();
  }

  test(value: unknown): boolean {
    const { text } = this;
    return typeof value === 'string' && holdsInAnyColour(text, value, (it) => it.includes(text));
  }

  override toString(): string {
    return `containing(${show(this.text)})`;
  }
}

/**
 * Matches any text that has `text` in it.
 * @example expectLogs(logger).warn.with(containing('disk full'));
 */
export function containing(text: string): ValueMatcher {
  if (typeof text !== 'string' || text === '') {
    throw new LogUsageError(`containing() needs some text to look for, but got ${show(text)}.`);
  }
  return new Containing(text);
}

const canInspect = (value: unknown): value is Fields =>
  isObject(value) && !host.types.isProxy(value);

function isAsymmetric(value: unknown): value is AsymmetricMatcher & Fields {
  return canInspect(value) && hasMethods(value, 'asymmetricMatch');
}

export function isMatcher(value: unknown): value is Matcher {
  if (!canInspect(value)) return false;
  // By shape, because `import` and `require` each load their own Sinon.
  const isSinon = hasMethods(value, 'test', 'and');
  return isSinon || value instanceof OwnMatcher || isAsymmetric(value);
}

/** What a matcher says that it takes: `objectContaining` an object, `stringMatching` text. */
export function expectedKind(matcher: Matcher): 'object' | 'text' | undefined {
  const type = isAsymmetric(matcher) && callIfThere(matcher, 'getExpectedType');
  if (type === 'string') return 'text';
  return type === 'object' || type === 'array' ? 'object' : undefined;
}

function callIfThere(object: object, method: string, ...args: unknown[]): unknown {
  const fn: unknown = Reflect.get(object, method);
  return typeof fn === 'function' ? fn.apply(object, args) : undefined;
}

function describeMatcher(matcher: Matcher, depth: number): string {
  if (!isAsymmetric(matcher)) return String(matcher);
  const own =
    callIfThere(matcher, 'toAsymmetricMatcher') ??
    callIfThere(matcher, 'jasmineToString', (it: unknown) => describe(it));
  if (typeof own === 'string') return own;
  const name = String(matcher).replace('[object Object]', 'a custom matcher');
  return matcher.sample === undefined
    ? name
    : `${name} ${show(withDescriptions(matcher.sample, depth + 1))}`;
}

const PRINTED_DEPTH = 5;

/** A copy of a pattern in which each matcher prints as its description. */
function withDescriptions(pattern: unknown, depth: number): unknown {
  if (isMatcher(pattern)) return { [INSPECT]: () => describeMatcher(pattern, depth) };
  if (depth > PRINTED_DEPTH || !canInspect(pattern)) return pattern;
  if (Array.isArray(pattern)) return pattern.map((item) => withDescriptions(item, depth + 1));
  if (!isPlain(pattern)) return pattern;
  const copy = merge([pattern]);
  for (const key of Object.keys(copy)) {
    const value = valueAt(copy, key);
    if (isObject(value)) copy[key] = withDescriptions(value, depth + 1);
    else if (typeof value === 'function') copy[key] = { [INSPECT]: () => describe(value, key) };
  }
  return copy;
}

/** What a test asked for, on one line. A predicate that is named only by its key shows its code. */
export function describe(wanted: unknown, key?: string): string {
  if (typeof wanted !== 'function') return show(withDescriptions(wanted, 0));
  const isNamed = wanted.name !== '' && wanted.name !== key;
  return clip(isNamed ? wanted.name : String(wanted).replace(/\s*\n\s*/g, ' '));
}
