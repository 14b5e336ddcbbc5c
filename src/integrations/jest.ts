import { LogAssertionError, LogUsageError } from '../errors.js';
import { isObject } from '../records/values.js';
import { outside, type Sandbox } from '../sandbox/sandbox.js';
import { aboveFrames, logsFor } from '../sandbox/show.js';
import { Run, type TestRun } from '../sandbox/test-run.js';

interface Block {
  name: string;
  parent?: Block;
}

interface Test extends Block {
  failing: boolean;
  asyncError: Error;
  errors: unknown[];
}

interface Event {
  name: string;
  test?: Test;
  hook?: { type: string };
  error?: unknown;
}

type Handler = (event: Event, state: { unhandledErrors: unknown[] }) => void;

const handlers: Handler[] | undefined = Reflect.get(globalThis, Symbol.for('EVENT_HANDLERS'));
if (!Array.isArray(handlers)) {
  throw new LogUsageError(
    'expect-logs/jest needs Jest 30 or later, and a place in setupFilesAfterEnv or a test file. ' +
      'In an older Jest, wrap each test in withLogSandbox().',
  );
}

const titleOf = ({ name, parent }: Block): string =>
  parent?.parent ? `${titleOf(parent)} ${name}` : name;

/** Jest prints an error's stack, or its message if it has none. */
function addLogs(sandbox: Sandbox, error: unknown): void {
  const logs = logsFor(sandbox, error);
  const texts = Object(error) as Record<string, unknown>;
  const key = typeof texts.stack === 'string' ? 'stack' : 'message';
  if (logs && typeof texts[key] === 'string')
    Reflect.set(texts, key, aboveFrames(texts[key], logs));
}

/** Jest would rewrite an AssertionError as a call to `assert.fail`. */
function plain(error: unknown): unknown {
  if (!(error instanceof LogAssertionError)) return error;
  return Object.assign(new Error(error.message), { name: error.name, stack: error.stack });
}

const whole = new Run();
const runs = new WeakMap<Test, TestRun>();

function onTest(name: string, test: Test, error: unknown): void {
  if (name === 'test_started') runs.set(test, whole.startTest(titleOf(test)));
  const run = runs.get(test);
  if (!run) return;
  if (name === 'test_fn_start') run.startBody();
  if (name === 'test_fn_success') {
    const unmet = run.endBody(!test.failing && test.errors.length === 0);
    if (unmet) test.errors.push(unmet);
  }
  // `test.failing` complains of a body that passed, but an unmet check is the failure it wants.
  if (name === 'test_fn_failure' && run.endBody(test.failing && error === test.asyncError)) {
    test.errors.pop();
  }
  test.errors = test.errors.map((it) => (Array.isArray(it) ? it.map(plain) : plain(it)));
  if (name !== 'test_done') return;
  runs.delete(test);
  if (test.errors.length > 0) addLogs(run.sandbox, test.errors.flat().find(isObject));
  whole.defer(run.close());
}

// After Jest's own two, and before those that report.
handlers.splice(2, 0, ({ name, test, hook, error }, state) => {
  if (test) return onTest(name, test, error);
  if (hook?.type === 'beforeAll') outside.enterPhase('setup');
  if (hook?.type === 'afterAll') outside.enterPhase('teardown');
  if (name === 'hook_failure') addLogs(outside, error);
  if (name !== 'run_finish') return;
  try {
    whole.finish();
  } catch (late) {
    state.unhandledErrors.push(plain(late));
  }
});
