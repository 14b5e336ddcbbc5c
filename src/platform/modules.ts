import { intercept, type Interceptor } from '../util/intercept.js';
import type { Undo } from '../util/patch.js';
import { getBuiltinModule, realProcess } from './process.js';

const nodeCache = (): NodeJS.Require['cache'] =>
  getBuiltinModule('node:module').createRequire(__filename).cache;

/** The exports of each loaded CommonJS module whose path matches. */
export function loadedModules(
  path: RegExp,
  // Under Bun, and under a loader such as Playwright's, our own `require` has no cache.
  cache = require.cache ?? nodeCache(),
): Record<string, unknown>[] {
  return Object.keys(cache)
    .filter((it) => path.test(it))
    .map((it) => Object(cache[it]?.exports));
}

/** The same for the modules of the runner, which under Jest are outside the test's own. */
export const runnerModules = (path: RegExp): Record<string, unknown>[] =>
  loadedModules(path, nodeCache());

/** Tells of what each `require` of a matching name gives, in Node's module system or in Jest's. */
export function onRequire(name: RegExp, listener: (exports: unknown) => void): Undo {
  const aroundRequire =
    (index: number): Interceptor =>
    (args, proceed) => {
      const exports = proceed();
      if (name.test(String(args[index]))) listener(exports);
      return exports;
    };
  const [jest] =
    process === realProcess ? [] : runnerModules(/[\\/]jest-runtime[\\/]build[\\/]index\.js$/);
  return jest
    ? intercept(Object(jest.default).prototype, 'requireModule', aroundRequire(1))
    : intercept(getBuiltinModule('node:module').prototype, 'require', aroundRequire(0));
}
