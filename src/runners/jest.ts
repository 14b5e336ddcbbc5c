import { baselines } from '../core/baseline/baseline.js';
import { LogAssertionError } from '../core/errors.js';
import { hooks } from '../core/hooks.js';
import { takeOptions } from '../core/sandbox/manual.js';
import type { LogOptions } from '../core/sandbox/options.js';
import { wholeRun } from '../core/sandbox/run.js';
import { outside, type Sandbox } from '../core/sandbox/sandbox.js';
import { enterSuite } from '../core/sandbox/scope.js';
import { aboveFrames, logsFor } from '../core/sandbox/show.js';
import type { TestRun } from '../core/sandbox/test-run.js';
import { fixedLimit, respectLimit, type TimeLimit } from '../core/sandbox/time-limit.js';
import { stopWatchingMockTools, watchSpyOn } from '../core/spy/mocks/mock-tools.js';
import { noticeSinon } from '../core/spy/sinon/lazy-sinon.js';
import { intercept } from '../core/util/intercept.js';
import { isObject, runThen } from '../core/util/values.js';
import { runnerModules } from '../node/runtime/modules.js';
import { commandFor } from './commands.js';
import { DeclaredTests } from './declared-tests.js';
import { addMatchers, countAssertion, type Expect } from './expect-matchers.js';
import {
  type Block,
  type Body,
  findState,
  type Hook,
  type HookType,
  moveHook,
  putBeforeAfterEachHooks,
  type State,
  type Test,
  testsIn,
  titleOf,
} from './jest-state.js';
import { isMisuse, unsupportedRunner } from './runner.js';
import { misplacedSuiteOptions, noticeRelaxedFailOn, SuiteOptions } from './suite-options.js';

/** What `@jest/globals` exports. */
type JestGlobals = Record<HookType, (body: Body, timeout?: number) => void> & { expect: Expect };

/** For our own hooks, which may wait for longer than the project lets a test run. */
const HOOK_TIMEOUT = 10_000;

/** The error of a `beforeAll` hook is given to each of its tests, and needs the logs only once. */
const errorsWithLogs = new WeakSet<object>();

/** Jest prints an error's stack, or its message if it has none. */
function addLogs(sandbox: Sandbox, error: unknown): void {
  if (!isObject(error) || (sandbox === outside && errorsWithLogs.has(error))) return;
  errorsWithLogs.add(error);
  const logs = logsFor(sandbox, error);
  const key = typeof error.stack === 'string' ? 'stack' : 'message';
  const text = error[key];
  if (logs && typeof text === 'string') Reflect.set(error, key, aboveFrames(text, logs));
}

/** Jest would rewrite an AssertionError as a call to `assert.fail`. */
function asPlainError(error: unknown): unknown {
  if (!(error instanceof LogAssertionError)) return error;
  return Object.assign(new Error(error.message), { name: error.name, stack: error.stack });
}

let declared: DeclaredTests<Test>;
const runs = new Map<Test, TestRun>();
const suiteOptions = new SuiteOptions<Block>((block) => block.parent);

function enterBlock(block: Block, where: string): void {
  enterSuite(block, (it) => it.parent);
  wholeRun.switchSuiteSettings(suiteOptions.of(block), where);
}

/** Runs the body of a test that is to fail. Jest reads `failing` once the body has ended. */
function refuseMisuseAsFailure(test: Test, call: () => unknown, args: unknown[]): unknown {
  const notice = (error: unknown): void => {
    if (isMisuse(error)) test.failing = false;
  };
  const [done] = args;
  if (typeof done === 'function') {
    args[0] = (error: unknown) => {
      notice(error);
      return done(error);
    };
  }
  return runThen(call, (result) => result, notice);
}

/** Jest runs no `beforeEach` or `afterEach` for a concurrent test, so its body is all of it. */
function runConcurrent(test: Test, call: () => unknown, limit: TimeLimit): unknown {
  const run = startTest(test);
  run.sandbox.onClose(respectLimit(limit));
  run.startBody();
  const check = (): void => {
    const unmet = run.endBody(true);
    if (unmet) throw asPlainError(unmet);
  };
  return runThen(
    () =>
      runThen(
        () => run.track(call),
        () => run.afterWriters(check),
        () => run.endBody(false),
      ),
    () => closeTest(test),
    (error) => {
      addLogs(run.sandbox, error);
      closeTest(test);
    },
  );
}

function runSerial(test: Test, call: () => unknown, limit: TimeLimit): unknown {
  const run = runs.get(test);
  run?.startBody(limit);
  return run ? run.track(call) : call();
}

function startTest(test: Test): TestRun {
  closeTimedOutTests();
  enterBlock(test.parent, `before "${titleOf(test)}"`);
  const run = wholeRun.startTest(titleOf(test), declared.idOf(test, titleOf(test)));
  runs.set(test, run);
  return run;
}

/** Jest has ended the body, by whatever way, once it runs the first `afterEach` hook. */
function endBody(test: Test): void | Promise<void> {
  // `test.failing` complains of a body that passed, but an unmet check is the failure it wants.
  const complaint = test.errors.findIndex(
    (it) => test.failing && [it].flat()[0] === test.asyncError,
  );
  const passed = test.failing ? complaint >= 0 : test.errors.length === 0;
  const run = runs.get(test);
  return run?.afterWriters(() => {
    const unmet = run.endBody(passed);
    if (!unmet) return;
    if (test.failing) test.errors.splice(complaint, 1);
    if (!test.failing || isMisuse(unmet)) test.errors.push(unmet);
  }, passed);
}

function closeTest(test: Test): void {
  wholeRun.defer(runs.get(test)?.close());
  runs.delete(test);
}

/** The body of a concurrent test that timed out may never end. */
function closeTimedOutTests(): void {
  for (const test of runs.keys()) if (test.concurrent && test.status === 'done') closeTest(test);
}

function instrumentHook(hook: Hook, state: State): void {
  intercept(hook, 'fn', (_, call) => {
    if (hook.type.endsWith('All')) {
      enterBlock(
        hook.parent,
        `before a hook of ${hook.parent.parent ? `"${titleOf(hook.parent)}"` : 'the file'}`,
      );
      outside.enterPhase(hook.type === 'afterAll' ? 'teardown' : 'setup');
      return call();
    }
    const test = state.currentlyRunningTest;
    const run = test && runs.get(test);
    return run ? run.track(call) : call();
  });
}

function instrumentTest(test: Test, state: State): void {
  intercept(test, 'fn', (args, call) => {
    const limit = fixedLimit(test.timeout || state.testTimeout);
    const body = (): unknown => (test.concurrent ? runConcurrent : runSerial)(test, call, limit);
    return test.failing ? refuseMisuseAsFailure(test, body, args) : body();
  });
}

function instrument(block: Block, state: State, ours: readonly Body[]): void {
  for (const hook of block.hooks) if (!ours.includes(hook.fn)) instrumentHook(hook, state);
  for (const child of block.children) {
    if ('children' in child) instrument(child, state, ours);
    else instrumentTest(child, state);
  }
}

/** Each module's `jest.spyOn` is bound to a method of this class, which lives outside the sandbox. */
function findModuleMocker(): object | undefined {
  const [jestMock] = runnerModules(/[\\/]jest-mock[\\/]build[\\/]index\.js$/);
  return Object(jestMock?.ModuleMocker).prototype;
}

let isInstalled = false;

export function installInJest(requireGlobals: () => JestGlobals): void {
  if (isInstalled) return;
  const state = findState();
  if (!state) {
    throw unsupportedRunner(
      'jest',
      'Jest 28 to 30 and their default runner, from setupFilesAfterEnv or a test file',
      'jest-circus is not running',
    );
  }
  isInstalled = true;
  const { beforeAll, beforeEach, afterEach, afterAll, expect } = requireGlobals();
  addMatchers(expect);
  hooks.countAssertion = () => countAssertion(expect);
  const root = state.rootDescribeBlock;
  hooks.runHasOtherCopies = true;
  hooks.afterFailOnRelaxed = () => {
    if (!state.hasStarted && state.currentDescribeBlock !== root) noticeRelaxedFailOn();
  };
  const file = expect.getState().testPath;
  declared = new DeclaredTests(file);
  baselines.runner = {
    currentFile: () => file,
    commandFor: (testFile) => commandFor(['npx', 'jest'], testFile),
    sharesProcess: false,
  };
  wholeRun.begin();
  watchSpyOn(findModuleMocker() ?? {});

  const open = (): void => {
    if (state.currentlyRunningTest) startTest(state.currentlyRunningTest);
  };
  const endCurrentBody = (): unknown => {
    const test = state.currentlyRunningTest;
    return test && runs.get(test)?.isInBody ? endBody(test) : undefined;
  };
  const close = (): unknown => {
    const test = state.currentlyRunningTest;
    if (!test) return undefined;
    test.errors = test.errors.map((it) =>
      Array.isArray(it) ? it.map(asPlainError) : asPlainError(it),
    );
    const run = runs.get(test);
    // A test has no sandbox if a `beforeAll` hook has failed, and it has that hook's error.
    addLogs(run?.sandbox ?? outside, test.errors.flat().find(isObject));
    if (test.errors.length > 0) run?.noteFailure();
    return run?.afterWriters(() => closeTest(test));
  };
  const finish = async (): Promise<void> => {
    closeTimedOutTests();
    addLogs(outside, state.unhandledErrors.flat().find(isObject));
    wholeRun.switchSuiteSettings(suiteOptions.of(root), 'after the last one');
    const failure = await wholeRun.finish();
    wholeRun.endSources();
    stopWatchingMockTools();
    if (failure) state.unhandledErrors.push(asPlainError(failure));
  };
  // By the first hook, every test and hook of the file is declared.
  const prepare = (): void => {
    // After a reset of the modules, the file's own Sinon could no longer be found.
    noticeSinon();
    for (const test of testsIn(root)) declared.idOf(test, titleOf(test));
    declared.markComplete();
    wholeRun.useSuiteSettings(suiteOptions.of(root));
    moveHook(root, 'beforeEach', open, 'first');
    moveHook(root, 'afterEach', close, 'last');
    moveHook(root, 'afterAll', finish, 'last');
    instrument(root, state, [prepare, open, close, finish]);
    const closing = root.hooks.find(({ fn }) => fn === close) as Hook;
    putBeforeAfterEachHooks(root, { ...closing, fn: endCurrentBody });
  };
  beforeAll(prepare);
  beforeEach(open);
  afterEach(close, HOOK_TIMEOUT);
  afterAll(finish, HOOK_TIMEOUT);
}

export function useLogSandboxInJest(options?: LogOptions): void {
  const settings = takeOptions('useLogSandbox()', options);
  const state = findState();
  if (!state || state.hasStarted) throw misplacedSuiteOptions();
  suiteOptions.add(state.currentDescribeBlock, settings);
}
