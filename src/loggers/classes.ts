// What can be learnt about a logger of no known family without running any of its code.

/** Keys by which the prototypes of objects, functions, emitters and streams are known. */
const BUILT_IN_MARKS = ['hasOwnProperty', 'apply', 'setMaxListeners', 'pipe', 'cork'];

/** An object and its prototypes, short of those that Node provides. */
export function layersOf(object: object | null): object[] {
  if (!object || BUILT_IN_MARKS.some((key) => Object.hasOwn(object, key))) return [];
  return [...layersOf(Object.getPrototypeOf(object)), object];
}

export function membersOf(object: object): [string, PropertyDescriptor][] {
  return layersOf(object).flatMap((it) => Object.entries(Object.getOwnPropertyDescriptors(it)));
}
