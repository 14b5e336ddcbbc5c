import { createHook } from 'node:async_hooks';
import { after, afterEach, beforeEach, type TestContext } from 'node:test';
import { LogUsageError } from '../errors.js';
import { runThen } from '../records/values.js';
import { logsFor } from '../sandbox/show.js';
import { Run, type TestRun } from '../sandbox/test-run.js';

type Done = (error?: unknown) => void;

/** The runner's own object for a test. */
interface Test {
  readonly parent: Test | null;
  readonly signal: AbortSignal;
  readonly skipped: boolean;
  readonly error?: { cause?: unknown } | null;
  fn(this: unknown, context: TestContext, done?: Done): unknown;
}

// No hook tells where a body starts and ends, but each test is announced as an async resource.
const announced: Test[] = [];
const tests = new WeakMap<AbortSignal, Test>();
createHook({
  init: (_, type, __, resource) => type === 'Test' && announced.push(resource as Test),
}).enable();

function testOf({ signal }: TestContext): Test {
  for (const test of announced.splice(0)) if (test.signal) tests.set(test.signal, test);
  const test = tests.get(signal);
  if (typeof test?.fn === 'function') return test;
  throw new LogUsageError('Import expect-logs/node-test before any test is declared.');
}

function wrapBody(test: Test, run: TestRun): void {
  const { fn } = test;
  const end = (error?: unknown): unknown => error || run.endBody(!test.skipped);
  const body: Test['fn'] = function (context, done) {
    run.startBody();
    if (done) return fn.call(this, context, (error) => done(end(error)));
    const check = (): void => {
      const unmet = end();
      if (unmet) throw unmet;
    };
    return runThen(
      () => fn.call(this, context),
      check,
      () => run.endBody(false),
    );
  };
  // The runner tells a callback test by it.
  test.fn = Object.defineProperty(body, 'length', { value: fn.length });
}

const whole = new Run();
const attempts = new WeakMap<Test, { run: TestRun; closeLast(): void }>();

const runAround = (test: Test | null): TestRun | undefined =>
  test ? (attempts.get(test)?.run ?? runAround(test.parent)) : undefined;

beforeEach((hookContext) => {
  const context = hookContext as TestContext;
  const test = testOf(context);
  const run = whole.startTest(context.fullName, {}, runAround(test.parent));
  wrapBody(test, run);

  let closesLast = false;
  const close = (): void => {
    const logs = test.error && !run.sandbox.isClosed && logsFor(run.sandbox, test.error.cause);
    if (logs) for (const line of logs.split('\n')) context.diagnostic(line);
    // In case a later Node does not run the wrapped body.
    whole.defer(run.endBody(!test.error && !test.skipped));
    whole.defer(run.close());
  };
  attempts.set(test, {
    run,
    closeLast() {
      closesLast = true;
      context.after(close);
    },
  });
  context.after(() => {
    // afterEach hooks do not run after `skip()`, nor after one of them has failed.
    if (!closesLast || context.signal.aborted) close();
    // Nor do `after` hooks once one has failed, but the signal is aborted whatever happens.
    else context.signal.addEventListener('abort', close);
  });
});

// By now the test has added its own `after` hooks, which belong inside the sandbox.
afterEach((context) => attempts.get(testOf(context as TestContext))?.closeLast());

after(() => whole.finish());
