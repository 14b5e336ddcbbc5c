import { expect } from './checks';

/** The property descriptors of an object and its prototypes. */
export function descriptorsOf(object) {
  if (object === null || object === Object.prototype || object === Function.prototype) return [];
  return [
    Object.getOwnPropertyDescriptors(object),
    ...descriptorsOf(Object.getPrototypeOf(object)),
  ];
}

/** Compares descriptors, with values by identity. `changing` names those that logging changes. */
export function expectUntouched(object, before, changing = /^$/) {
  descriptorsOf(object).forEach((now, depth) => {
    // Before pino 10, a hook on the prototype's `child` stays.
    const mayChange = (key) =>
      changing.test(String(key)) ||
      (key === 'child' && now.setBindings && /^[89]\./.test(object.version));
    const keys = (it) => Reflect.ownKeys(it).filter((key) => !mayChange(key));
    expect(keys(now)).to.have.members(keys(before[depth]));
    for (const key of keys(now)) {
      for (const part of ['value', 'get', 'set', 'writable', 'enumerable', 'configurable']) {
        // Chai is too slow for the property tests, which come here a million times.
        if (!Object.is(now[key][part], before[depth][key][part]))
          expect.fail(`${part} of ${String(key)} has changed`);
      }
    }
  });
}
