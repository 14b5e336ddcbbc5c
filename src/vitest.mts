import * as vitest from 'vitest';
import { library } from './shared.js';

/** Before 4.1, the runner's class and the getter of a test's body have entry points of their own. */
async function importRunner(): Promise<{ Runner: unknown; getBody: unknown }> {
  const { TestRunner } = vitest;
  if (TestRunner) return { Runner: TestRunner, getBody: TestRunner.getTestFn };
  // The names are variables, or Vite would fail to resolve them in the versions that have neither.
  const [runners, suite] = await Promise.all(
    ['vitest/runners', 'vitest/suite'].map((name) => import(/* @vite-ignore */ name)),
  );
  return { Runner: runners.VitestTestRunner, getBody: suite.getFn };
}

library.installInVitest(vitest, await importRunner().catch(() => ({})));
