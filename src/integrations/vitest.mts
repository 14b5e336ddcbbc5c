import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import * as vitest from 'vitest';
import { LogUsageError } from '../errors.js';
import { aboveFrames, logsFor } from '../sandbox/show.js';
import { Run } from '../sandbox/test-run.js';

type Task = vitest.RunnerTestCase;
type Body = () => unknown;

interface Bodies {
  getFn(task: Task): Body | undefined;
  setFn(task: Task, body: Body): void;
}

/** Before 4.1 Vitest has no `TestRunner`, and in 4.1 its setter is the getter by mistake. */
async function findBodies(): Promise<Bodies> {
  const { getTestFn: getFn, setTestFn: setFn } = vitest.TestRunner ?? {};
  if (setFn !== getFn) return { getFn, setFn };
  const home = createRequire(import.meta.url).resolve('vitest/package.json');
  return import(pathToFileURL(createRequire(home).resolve('@vitest/runner')).href);
}

const { getFn, setFn } = await findBodies();

function titleOf({ name, suite }: Task | vitest.RunnerTestSuite): string {
  return suite ? `${titleOf(suite)} > ${name}` : name;
}

const whole = new Run();

vitest.beforeEach(({ task, onTestFinished }) => {
  const body = getFn(task);
  if (!body) throw new LogUsageError('Cannot reach this test. Is Vitest installed twice?');
  const run = whole.startTest(titleOf(task));
  const errorsBefore = task.result?.errors?.length ?? 0;
  const firstError = (): vitest.TestError | undefined => task.result?.errors?.[errorsBefore];

  setFn(task, async () => {
    run.startBody();
    try {
      await body();
    } catch (error) {
      run.endBody(false);
      throw error;
    }
    // A soft assertion fails a test without throwing.
    const unmet = run.endBody(!firstError());
    if (unmet) throw unmet;
  });

  onTestFinished(() => {
    setFn(task, body);
    const error = firstError();
    const logs = error && logsFor(run.sandbox, error);
    if (logs) {
      error.message += `\n\n${logs}\n`;
      error.stack &&= aboveFrames(error.stack, logs);
    }
    whole.defer(run.close());
  });
});

vitest.afterAll(() => whole.finish());
