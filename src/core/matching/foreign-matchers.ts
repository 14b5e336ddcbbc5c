import { host } from '#host';
import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';
import { type Fields, hasMethods, isObject, isPlain } from '../util/values.js';
import { partsOf } from '../util/walk.js';
import { describe, isMatcher } from './matchers.js';

// A matcher that is compared as data equals nothing, so a negative check would always pass.

/** The methods that identify a matcher of another library. */
const SHAPES: [library: string, ...methods: string[]][] = [
  ['Jasmine', 'jasmineToString'],
  ['testdouble', '__matches'],
  ['Hamjest', 'matches', 'describeTo'],
  ['Zod', 'safeParse'],
  ['Joi or Yup', 'validate', 'describe'],
  ['earl', 'check', 'toString'],
  ['Chai', 'assert', 'eql'],
];

/**
 * Each matcher of ts-mockito extends one base class. That class has only `match` and `toString`,
 * and describes itself as an empty string.
 */
function isOfTsMockito(value: Fields): boolean {
  if (!hasMethods(value, 'match')) return false;
  const prototypes: object[] = [];
  for (let it = Object.getPrototypeOf(value); it; it = Object.getPrototypeOf(it))
    prototypes.push(it);
  // The last one is `Object.prototype`.
  const base = prototypes.at(-2);
  if (!base || base === prototypes[0]) return false;
  const members = Object.getOwnPropertyNames(base).sort().join();
  return members === 'constructor,match,toString' && base.toString() === '';
}

function libraryOf(value: Fields): string | undefined {
  if ('~standard' in value) return 'a schema library';
  if (value.$$typeof === Symbol.for('jest.asymmetricMatcher')) return 'Jest, without its methods';
  if (isOfTsMockito(value)) return 'ts-mockito';
  const isSinonCopy =
    hasMethods(value, 'test') && Object.keys(value).sort().join() === 'message,test';
  if (isSinonCopy && typeof value.message === 'string') return 'Sinon, without its methods';
  const [library] = SHAPES.find(([, ...methods]) => hasMethods(value, ...methods)) ?? [];
  // Every object has `toString`, so earl's shape needs more than its methods.
  return library === 'earl' && !('representation' in value) ? undefined : library;
}

/** A pattern may hold a live object, such as a request, whose whole graph is not worth a walk. */
const MAX_VALUES = 1000;

/** `within` names the nearest container that compares its contents by other rules than ours. */
interface Place {
  readonly value: unknown;
  readonly within?: 'data' | 'asymmetric';
}

/** Throws if a pattern holds a matcher that would be compared as data. */
export function refuseForeignMatchers(pattern: unknown): void {
  const seen = new Set<unknown>();
  const places: Place[] = [{ value: pattern }];
  for (const { value, within } of places) {
    if (!isObject(value) || host.types.isProxy(value) || seen.has(value)) continue;
    if (within && seen.size > MAX_VALUES) continue;
    seen.add(value);
    if (isMatcher(value)) {
      const isAsymmetric = 'asymmetricMatch' in value;
      if (within === 'data' || (within && !isAsymmetric)) throw misplaced(value, within);
      if (isAsymmetric) places.push({ value: value.sample, within: 'asymmetric' });
      continue;
    }
    const library = findLibrary(value);
    // `expect.schemaMatching` and custom matchers may take a schema.
    if (library && within !== 'asymmetric') {
      throw new LogUsageError(
        `${show(value, 60)} looks like a matcher of ${library}, which cannot be run here. ` +
          'Use a predicate that calls it, or a matcher of Sinon, Jest or Vitest.',
      );
    }
    const isComparedByUs = isPlain(value) || Array.isArray(value);
    for (const { value: part } of partsOf(value)) {
      if (isObject(part))
        places.push({ value: part, within: within ?? (isComparedByUs ? undefined : 'data') });
    }
  }
}

function findLibrary(value: Fields): string | undefined {
  try {
    return libraryOf(value);
  } catch {
    return undefined;
  }
}

function misplaced(matcher: unknown, within: Place['within']): LogUsageError {
  const place =
    within === 'data' ? 'a Map, a Set or a class instance' : 'a matcher of Jest or Vitest';
  return new LogUsageError(
    `${describe(matcher)} is inside ${place}, where it would be compared as data. ` +
      'Use a predicate for the whole value.',
  );
}
