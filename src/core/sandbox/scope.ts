import { runningSandbox } from './ownership.js';
import { outside } from './sandbox.js';

/** The runner's suites around the test or hook that is running, outermost first. */
let suites: readonly object[] = [];

/** A runner calls this before each test, and before each hook of a whole suite. */
export function enterSuite<Suite extends object>(
  suite: Suite | undefined,
  parentOf: (suite: Suite) => Suite | undefined,
): void {
  const lineage = (it: Suite | undefined): Suite[] => (it ? [...lineage(parentOf(it)), it] : []);
  suites = lineage(suite);
}

/** Returns a function that says whether the test, or else the suite, that is running now still is. */
export function currentScope(): () => boolean {
  const { lineage } = runningSandbox();
  const test = lineage.find(({ kind }) => kind === 'test') ?? lineage.at(-1) ?? outside;
  const suite = suites.at(-1);
  if (test === outside) return () => !suite || suites.includes(suite);
  // The sandbox itself would keep all of its records alive.
  let isRunning = true;
  test.onClose(() => (isRunning = false));
  return () => isRunning;
}
