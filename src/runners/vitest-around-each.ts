// Vitest's runner has no hook between two attempts at a test: those of an attempt are all called
// inside the `aroundEach` hooks. So where a test has such hooks, one of ours goes around them.

/** A test, a suite or a file. */
interface Task {
  readonly suite?: Task;
  readonly file?: Task;
}

/** Vitest has had this, and `aroundEach`, since 4.1. */
export type GetSuiteHooks = (
  suite: Task,
) => { aroundEach?: unknown[]; beforeAll?: object[] } | undefined;

/** The file comes first. */
function suitesAround(task: Task): Task[] {
  if (task.suite) return [...suitesAround(task.suite), task.suite];
  return task.file && task.file !== task ? [task.file] : [];
}

/**
 * The result prepares a test so that `listener` is awaited at each attempt, before any `aroundEach`
 * hook. A test that has none is left alone.
 */
export function beforeAroundEach<Test extends Task>(
  getHooks: GetSuiteHooks | undefined,
  listener: (test: Test) => Promise<void>,
): (test: Test) => void {
  async function hook(runTest: () => Promise<void>, context: { task: Test }): Promise<void> {
    await listener(context.task);
    await runTest();
  }
  // The listener may wait for writers, which must not count against the user's `hookTimeout`.
  Reflect.set(hook, Symbol.for('VITEST_AROUND_TIMEOUT'), Infinity);

  return (test) => {
    const outermostHooks = suitesAround(test)
      .map((suite) => getHooks?.(suite)?.aroundEach)
      .find((hooks) => hooks?.length);
    if (outermostHooks && !outermostHooks.includes(hook)) outermostHooks.unshift(hook);
  };
}
