import { host } from '#host';
import { STANDARD_NAMES } from '../records/levels.js';
import { hasMethods, valueAt } from '../util/values.js';

// Tells whether what a method of a logger of no known family has returned is its child.

export const LEVEL_METHODS = [...STANDARD_NAMES, 'log'];

/** Keys by which the prototypes of objects, functions, emitters and streams are known. */
const BUILT_IN_KEYS = ['hasOwnProperty', 'apply', 'setMaxListeners', 'pipe', 'cork'];

/** An object and its prototypes, short of those that Node provides. */
function prototypeChainOf(object: object | null): object[] {
  if (!object || BUILT_IN_KEYS.some((key) => Object.hasOwn(object, key))) return [];
  return [...prototypeChainOf(Object.getPrototypeOf(object)), object];
}

export function membersOf(object: object): [string, PropertyDescriptor][] {
  return prototypeChainOf(object).flatMap((it) =>
    Object.entries(Object.getOwnPropertyDescriptors(it)),
  );
}

export const methodsOf = (object: object): string[] => [
  ...new Set(
    membersOf(object).flatMap(([key, { value }]) =>
      typeof value === 'function' && key !== 'constructor' ? key : [],
    ),
  ),
];

const holds = (object: object, value: unknown): boolean =>
  Object.keys(object).some((key) => valueAt(object, key) === value);

export const hasLevelMethod = (object: object): boolean =>
  LEVEL_METHODS.some((it) => hasMethods(object, it));

export function isChildLogger(result: object, logger: object, args: readonly unknown[]): boolean {
  if (!hasLevelMethod(result) || result === console || args.includes(result)) return false;
  // A builder that the logger keeps for the next call has a link back to it.
  if (holds(logger, result) && !holds(result, logger)) return false;

  const [ours, theirs] = [methodsOf(logger), methodsOf(result).filter((it) => it !== 'then')];
  const isSameKind = ours.every((method) => theirs.includes(method));
  // A method that is given work to do, as `time(label, work)` is, hands back the result of that.
  const isGivenWork = args.some((it) => typeof it === 'function' || host.types.isPromise(it));
  if (isSameKind || isGivenWork) return isSameKind;

  // One method is too little to go by: a git client has `log`, and an observer has `error`.
  const levels = LEVEL_METHODS.filter((it) => hasMethods(result, it));
  return (
    levels.length > 1 || (levels[0] !== 'log' && theirs.every((method) => ours.includes(method)))
  );
}
