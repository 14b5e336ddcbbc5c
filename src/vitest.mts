/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- how Vitest's types are extended */
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { LogOptions } from './core/sandbox/options.js';
import { loadLibrary } from './entry/singleton.js';
// An ES module comes last, for the reason that index.mts gives.
import * as vitest from 'vitest';
import type { LogMatchers } from './runners/expect-matchers.js';

// For Vitest 3 and 4.
declare global {
  namespace jest {
    interface Matchers<R> extends LogMatchers {}
  }
}

// For Vitest 5. Its type parameters differ from version to version, so they are left out.
declare module 'vitest' {
  interface Matchers extends LogMatchers {}
}

/** Before 4.1, the runner's class and the getter of a test's body have entry points of their own. */
async function importRunner(): Promise<Record<string, unknown>> {
  const { TestRunner } = vitest;
  if (TestRunner) {
    const { getTestFn, getSuiteHooks, getCurrentSuite } = TestRunner;
    return { Runner: TestRunner, getBody: getTestFn, getHooks: getSuiteHooks, getCurrentSuite };
  }
  // Vite would resolve a literal name before this runs, and fail in the versions that lack it.
  const { resolve } = createRequire(import.meta.url);
  const [runners, suite] = await Promise.all(
    ['vitest/runners', 'vitest/suite'].map(
      (name) => import(/* @vite-ignore */ pathToFileURL(resolve(name)).href),
    ),
  );
  const { getFn, getHooks, getCurrentSuite } = suite;
  return { Runner: runners.VitestTestRunner, getBody: getFn, getHooks, getCurrentSuite };
}

loadLibrary().installInVitest(vitest, await importRunner().catch(() => ({})));

/**
 * Gives these options to one `describe`. At the top of a test file, it gives them to the file.
 * @example describe('billing', () => { useLogSandbox({ failOn: 'warn' }); });
 */
export function useLogSandbox(options?: LogOptions): void {
  loadLibrary().useLogSandboxInVitest(options);
}
