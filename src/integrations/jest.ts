import { LogUsageError } from '../errors.js';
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

const whole = new Run();
const attempts = new WeakMap<Test, { run: TestRun; unmet?: unknown; own?: unknown }>();

function onTest(name: string, test: Test, error: unknown): void {
  if (name === 'test_started') attempts.set(test, { run: whole.startTest(titleOf(test)) });
  const attempt = attempts.get(test);
  if (!attempt) return;
  const { run } = attempt;
  attempt.own ??= error;
  if (name === 'test_fn_start') run.startBody();
  if (name === 'test_fn_success') attempt.unmet = run.endBody(!test.failing && !test.errors.length);
  if (name === 'test_fn_failure') {
    // `test.failing` complains of a body that passed, but an unmet check is the failure it wants.
    if (run.endBody(test.failing && error === test.asyncError)) test.errors.pop();
  }
  if (name !== 'test_done') return;
  attempts.delete(test);
  // Only now, because Jest has just rewritten each AssertionError as a call to `assert`.
  if (attempt.unmet) test.errors.unshift(attempt.unmet);
  const [first] = test.errors.flat();
  const listsLogs = !logsFor(run.sandbox, attempt.unmet ?? attempt.own);
  if (first !== undefined && !listsLogs) addLogs(run.sandbox, first);
  whole.defer(run.close());
}

// After Jest's own two, and before those that report.
handlers.splice(2, 0, ({ name, test, hook, error }, state) => {
  if (test) return onTest(name, test, error);
  if (hook?.type.endsWith('All'))
    outside.ownPhase = hook.type === 'afterAll' ? 'teardown' : 'setup';
  if (name === 'hook_failure') addLogs(outside, error);
  if (name !== 'run_finish') return;
  try {
    whole.finish();
  } catch (late) {
    state.unhandledErrors.push(late);
  }
});
