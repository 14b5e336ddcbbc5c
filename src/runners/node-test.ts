import type * as NodeTest from 'node:test';
import { LogUsageError } from '../core/errors.js';
import { hooks } from '../core/hooks.js';
import { failProcess } from '../core/report/fail-process.js';
import { takeOptions } from '../core/sandbox/manual.js';
import type { LogOptions } from '../core/sandbox/options.js';
import { wholeRun } from '../core/sandbox/run.js';
import { logsFor } from '../core/sandbox/show.js';
import type { TestRun } from '../core/sandbox/test-run.js';
import { fixedLimit } from '../core/sandbox/time-limit.js';
import { intercept } from '../core/util/intercept.js';
import { hasMethods } from '../core/util/values.js';
import { getBuiltinModule, isNode } from '../host/node-process.js';
import { leftoverTimers } from '../node/leftover-timers.js';
import { onExit, setFailingExitCode } from '../node/runtime/exit.js';
import { declare, describeRunner, enterTest, markFilesComplete } from './node-test-files.js';
import { isMisuse, unsupportedRunner } from './runner.js';
import { misplacedSuiteOptions, noticeRelaxedFailOn, SuiteOptions } from './suite-options.js';

const { AsyncResource, createHook } = getBuiltinModule('node:async_hooks');

type TestContext = NodeTest.TestContext;

/** The runner's own object for a test or a hook. */
interface Test {
  readonly parent: Test | null;
  readonly signal: AbortSignal;
  readonly skipped: boolean;
  readonly timeout: number | null;
  readonly name: string;
  readonly startTime: unknown;
  readonly hookType?: string;
  /** The suite or test that a hook belongs to. */
  readonly parentTest?: Test | null;
  readonly error?: { cause?: unknown } | null;
  expectFailure?: unknown;
  fn(context: TestContext): unknown;
  pass(): void;
  fail(error: { cause?: unknown }): void;
}

const announced: Test[] = [];
const tests = new WeakMap<AbortSignal, Test>();
const attempts = new WeakMap<Test, { run: TestRun; closeLast(): void }>();

const suiteOptions = new SuiteOptions<Test>((suite) => suite.parent);

/** A test is announced before its constructor has run, so it is looked at a moment later. */
function announce(test: Test): void {
  if (announced.push(test) === 1) void Promise.resolve().then(adoptAnnounced);
}

function adoptAnnounced(): void {
  for (const test of announced.splice(0)) {
    if (test.hookType?.endsWith('Each')) trackHook(test);
    else if (test.hookType) giveOptionsToHook(test);
    else if (test.signal) {
      tests.set(test.signal, test);
      declare(test);
    }
  }
}

function giveOptionsToHook(hook: Test): void {
  intercept(hook, 'fn', (_, call) => {
    const owner = hook.parentTest;
    // The `after` hooks of a test are inside its sandbox.
    if (owner && !runAround(owner)) {
      const name = owner.parent ? `"${owner.name}"` : 'the file';
      wholeRun.switchSuiteSettings(suiteOptions.of(owner), `before a hook of ${name}`);
    }
    return call();
  });
}

/** The suite, test or hook that the calling code is in. Only a new hook is told which that is. */
function findOwner({ beforeEach }: typeof NodeTest): Test | undefined {
  beforeEach(() => {});
  return announced.at(-1)?.parentTest ?? undefined;
}

const isUnstartedSuite = (owner?: Test): boolean => Boolean(owner?.parent && !owner.startTime);

function testOf({ signal }: TestContext): Test {
  adoptAnnounced();
  const test = tests.get(signal);
  if (!test) throw new LogUsageError('Import expect-logs/node-test before any test is declared.');
  if (hasMethods(test, 'fn', 'pass', 'fail', 'runHook')) return test;
  throw unsupportedRunner('node-test', 'Node 20 to 26', 'its tests cannot be reached');
}

/** A hook runs in the async context of its declaration, and not in that of its test. */
function trackHook(hook: Test): void {
  intercept(hook, 'fn', ([context], call) => {
    const test = tests.get((context as TestContext).signal);
    const run = test && attempts.get(test)?.run;
    return run ? run.track(call) : call();
  });
}

/** The runner does not await `pass`, but straight after it awaits the parent's `afterEach` hooks. */
function awaitBeforeHooks({ parent }: Test, verdict: Promise<void>): void {
  const undo = intercept(Object(parent), 'runHook', (_, runHooks) => {
    undo();
    return verdict.finally(() => runHooks());
  });
}

/** The runner calls `pass` when a test is over, which is after its subtests and its plan. */
function checkAtEnd(test: Test, run: TestRun): void {
  intercept(test, 'fn', (_, call) => {
    run.startBody(fixedLimit(test.timeout ?? 0));
    return run.track(call);
  });
  intercept(test, 'pass', (_, pass) => {
    const passed = !test.error && !test.skipped;
    const waiting = run.afterWriters(() => {
      const unmet = run.endBody(passed);
      if (unmet) throw unmet;
      pass();
    }, passed);
    if (waiting) awaitBeforeHooks(test, waiting);
  });
  intercept(test, 'fail', ([error], fail) => {
    run.endBody(false);
    if (isMisuse((error as Error).cause)) test.expectFailure = false;
    fail();
  });
}

const runAround = (test: Test | null): TestRun | undefined =>
  test ? (attempts.get(test)?.run ?? runAround(test.parent)) : undefined;

function startTest(context: TestContext): void {
  const test = testOf(context);
  const parent = runAround(test.parent);
  const title = context.fullName;
  if (!parent) wholeRun.switchSuiteSettings(suiteOptions.of(test.parent), `before "${title}"`);
  // A subtest inherits from its test, which may have changed the options of the suite.
  const run = wholeRun.startTest(
    title,
    enterTest(test),
    parent ? {} : suiteOptions.of(test.parent),
    parent,
  );
  checkAtEnd(test, run);

  let closesLast = false;
  const close = (): void => {
    const logs = test.error && !run.sandbox.isClosed && logsFor(run.sandbox, test.error.cause);
    if (logs) for (const line of logs.split('\n')) context.diagnostic(line);
    // Should a later Node end a test without `pass`, its checks still fail the run.
    wholeRun.defer(run.endBody(!test.error && !test.skipped));
    if (test.error) run.noteFailure();
    wholeRun.defer(run.close());
  };
  attempts.set(test, {
    run,
    closeLast() {
      closesLast = true;
      context.after(() => run.afterWriters(close, false));
    },
  });
  context.after(() => {
    // afterEach hooks do not run after `skip()`, nor after one of them has failed.
    if (!closesLast || context.signal.aborted) close();
    // Nor do `after` hooks once one has failed, but the signal is aborted whatever happens.
    else context.signal.addEventListener('abort', close);
  });
}

let isInstalled = false;

export function installInNodeTest(runner: typeof NodeTest): void {
  const { after, beforeEach, afterEach } = runner;
  if (isInstalled) return;
  if (!isNode)
    throw unsupportedRunner(
      'node-test',
      'Node 20 to 26',
      'this runtime has a runner of its own behind node:test',
    );
  isInstalled = true;
  // No hook tells where a body starts and ends, but each test is announced as an async resource.
  createHook({
    init: (_, type, __, resource) => type === 'Test' && announce(resource as Test),
  }).enable();
  if (process.env.NODE_TEST_CONTEXT) hooks.runHasOtherCopies = true;
  hooks.afterFailOnRelaxed = () => {
    if (isUnstartedSuite(findOwner(runner))) noticeRelaxedFailOn();
  };
  describeRunner();
  wholeRun.begin();

  let willFinish = false;
  const finish = async (): Promise<void> => {
    willFinish = false;
    if (leftoverTimers.areAnyLeft()) await leftoverTimers.wait();
    wholeRun.watchAfterwards(failProcess);
    const failure = wholeRun.takeFailure();
    if (!failure) return;
    // From Node 22, the runner prints the error of a root `after` hook, but exits with 0.
    setFailingExitCode();
    throw failure;
  };
  // The runner gives a hook to the test in whose async context it is declared.
  const addRootAfter = AsyncResource.bind(() => after(finish));
  beforeEach((context) => {
    // Added now, it follows the file's own `after` hooks. The runner runs those whenever it is out
    // of tests, so a test that is declared after a top-level `await` needs a new one.
    if (!willFinish) addRootAfter();
    willFinish = true;
    startTest(context as TestContext);
  });
  // By now the test has added its own `after` hooks, which belong inside the sandbox.
  afterEach((context) => attempts.get(testOf(context as TestContext))?.closeLast());
  onExit(() => {
    if (!process.env.NODE_TEST_CONTEXT) wholeRun.warnIfNothingWatched();
    if (!process.exitCode) markFilesComplete();
    const failure = wholeRun.takeFailure();
    if (failure) failProcess(failure);
  });
}

export function useLogSandboxInNodeTest(runner: typeof NodeTest, options?: LogOptions): void {
  const settings = takeOptions('useLogSandbox()', options);
  const owner = findOwner(runner);
  if (!owner || owner.hookType || (owner.parent && owner.startTime)) throw misplacedSuiteOptions();
  suiteOptions.add(owner, settings);
  if (!owner.parent) wholeRun.useSuiteSettings(suiteOptions.of(owner));
}
