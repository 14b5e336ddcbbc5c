import * as vitest from 'vitest';
import { aboveFrames, logsFor } from '../sandbox/show.js';
import { Run } from '../sandbox/test-run.js';

type Task = vitest.RunnerTestCase;
type Body = () => unknown;

interface Bodies {
  getTestFn(task: Task): Body;
  setTestFn(task: Task, body: Body): void;
}

async function before41(): Promise<Bodies> {
  // Not a literal, because later versions lack the module.
  const name = 'vitest/suite';
  const { getFn, setFn } = await import(/* @vite-ignore */ name);
  return { getTestFn: getFn, setTestFn: setFn };
}

const { getTestFn, setTestFn }: Bodies = vitest.TestRunner ?? (await before41());

function titleOf({ name, suite }: Task | vitest.RunnerTestSuite): string {
  return suite ? `${titleOf(suite)} > ${name}` : name;
}

const whole = new Run();

vitest.beforeEach(({ task, onTestFinished }) => {
  const run = whole.startTest(titleOf(task));
  const body = getTestFn(task);
  const errorsBefore = task.result?.errors?.length ?? 0;
  const firstError = (): vitest.TestError | undefined => task.result?.errors?.[errorsBefore];

  setTestFn(task, async () => {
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
    setTestFn(task, body);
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
