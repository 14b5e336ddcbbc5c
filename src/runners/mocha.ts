import { host } from '#host';
import { baselines } from '../core/baseline/baseline.js';
import { LogUsageError } from '../core/errors.js';
import { hooks } from '../core/hooks.js';
import { nodeFeatures } from '../core/node-features.js';
import type { TestId } from '../core/records/test-id.js';
import { failProcess } from '../core/report/fail-process.js';
import { takeOptions } from '../core/sandbox/manual.js';
import type { LogOptions } from '../core/sandbox/options.js';
import { runAsNoTest } from '../core/sandbox/ownership.js';
import { wholeRun } from '../core/sandbox/run.js';
import { outside } from '../core/sandbox/sandbox.js';
import { enterSuite } from '../core/sandbox/scope.js';
import type { Settings } from '../core/sandbox/settings.js';
import { attachLogs } from '../core/sandbox/show.js';
import type { TestRun } from '../core/sandbox/test-run.js';
import { respectLimit, type TimeLimit } from '../core/sandbox/time-limit.js';
import { intercept } from '../core/util/intercept.js';
import { type Undo, undoAll } from '../core/util/patch.js';
import { now } from '../core/util/time.js';
import { getOrCreate, hasMethods } from '../core/util/values.js';
import { commandFor } from './commands.js';
import { DeclaredTests } from './declared-tests.js';
import { unsupportedRunner } from './runner.js';
import { noticeRelaxedFailOn, SuiteOptions } from './suite-options.js';

type HookName = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';
type HookBody = (this: HookContext) => unknown;
type Done = (error?: unknown) => void;

interface HookContext {
  test: Runnable;
  currentTest: Runnable;
}

interface Runnable {
  title: string;
  parent: Suite;
  file?: string;
  type: 'test' | 'hook';
  pending: boolean;
  /** Whether it takes a `done` callback. */
  async: number | boolean;
  fullTitle(): string;
  /** Each retry of a test is a copy, and this gives the first. */
  retriedTest?(): Runnable | undefined;
  timeout(): number;
  timeout(ms: number): void;
  run(done: Done): void;
}

interface Suite extends Record<HookName, (title: string, body: HookBody) => void> {
  parent?: Suite;
  suites: Suite[];
  tests: Runnable[];
  hasOnly(): boolean;
  getHooks(name: HookName): Runnable[];
}

const TITLE = 'expect-logs';
const suiteOptions = new SuiteOptions<Suite>((suite) => suite.parent);
const instrumented = new WeakSet<Suite>();

const isInWorker = (): boolean => Boolean(host.variable('MOCHA_WORKER_ID'));

function failMochaProcess(error: unknown): void {
  failProcess(error);
  nodeFeatures.failMochaWorker?.();
}

const lineageOf = (suite?: Suite): Suite[] => (suite ? [...lineageOf(suite.parent), suite] : []);
const rootOf = (suite: Suite): Suite => (suite.parent ? rootOf(suite.parent) : suite);
const treeOf = (suite: Suite): Suite[] => [suite, ...suite.suites.flatMap(treeOf)];

const settingsOf = ({ parent }: Runnable): Partial<Settings> => suiteOptions.of(parent);

/** Whether `failOn` was relaxed since the last root suite ended, and so while files were loaded. */
let wasFailOnRelaxed = false;

/** Call this before Mocha loads the test files. */
export function installInMocha(): void {
  hooks.afterFailOnRelaxed ??= () => (wasFailOnRelaxed = true);
}

/** The file of the test or hook that ran last. Mocha names none while it loads files. */
let currentFile: string | undefined;
/** For each root suite, its tests by file. */
const declaredTests = new WeakMap<Suite, Map<string | undefined, DeclaredTests<Runnable>>>();

function idOf(test: Runnable, root: Suite): TestId {
  const byFile = getOrCreate(declaredTests, root, () => new Map());
  const tests = getOrCreate(byFile, test.file, () => new DeclaredTests<Runnable>(test.file));
  return tests.idOf(test.retriedTest?.() ?? test, test.fullTitle());
}

function declareTests(root: Suite): void {
  if (declaredTests.has(root)) return;
  baselines.runner = {
    currentFile: () => currentFile,
    commandFor: mochaCommand,
    sharesProcess: true,
  };
  for (const test of treeOf(root).flatMap(({ tests }) => tests)) idOf(test, root);
  // `.only` takes the other tests out of the tree.
  if (!root.hasOnly())
    for (const tests of declaredTests.get(root)?.values() ?? []) tests.markComplete();
}

/** Mocha's flags may hold the set-up line, and only its main process has them. */
function mochaCommand(testFile: string | undefined): string {
  if (isInWorker()) return commandFor(['npx', 'mocha'], testFile);
  return commandFor(['npx', 'mocha', ...(nodeFeatures.scriptArguments?.() ?? [])], undefined);
}

/** The test that is running, with its `beforeEach` and `afterEach` hooks. */
let run: TestRun | undefined;

function closeTest(): void {
  wholeRun.defer(run?.close());
  run = undefined;
}

/** A shorter wait is not worth changing the timeout that Mocha would report. */
const NOTICEABLE_WAIT_MS = 50;

/** Mocha's timeout can be raised while a test or hook runs, so a wait costs it none of its time. */
function limitOf(runnable: Runnable, isRunning: () => boolean): TimeLimit {
  // Changing the timeout of one that has ended would start its timer again.
  const add = (ms: number): void => {
    if (isRunning() && runnable.timeout() > 0) runnable.timeout(runnable.timeout() + ms);
  };
  return (ms) => {
    const start = now();
    add(ms);
    const waited = (): number => (now() - start < NOTICEABLE_WAIT_MS ? 0 : now() - start);
    return { ms, end: () => add(waited() - ms) };
  };
}

/**
 * Mocha keeps the callback of each test for good. This one lets go of `ours`, and so of all that it
 * refers to, once it has called it.
 */
function callOnce(ours: Done, afterwards: Done): Done {
  let next = ours;
  return (error) => {
    const callback = next;
    next = afterwards;
    callback(error);
  };
}

/** Mocha keeps each test's timer for good, and a timer keeps the async context that started it. */
function startTimerAsNoTest(runnable: Runnable): Undo {
  return intercept(runnable, 'resetTimeout', (_, proceed) => runAsNoTest(proceed));
}

/**
 * Every way in which a test or hook can end, time-outs and uncaught errors included, comes through
 * the callback of `run`. An error given to it counts once, and Mocha retries as usual.
 */
function aroundRun(runnable: Runnable, start: () => void, end: (error: unknown) => unknown): Undo {
  let endTimeLimit: Undo | undefined;
  const callbackFor =
    (done: Done): Done =>
    (error) => {
      endTimeLimit?.();
      endTimeLimit = undefined;
      const report = (): void => runAsNoTest(() => done(end(error)));
      const finish = (): void => {
        if (run && runnable.type === 'test')
          void run.afterWriters(report, !error && !runnable.pending);
        else report();
      };
      // What the test logs after calling `done`, in the same turn, is still the test's. A tick
      // that a promise queues comes after all other promise callbacks, and before any timer.
      if (runnable.async && runnable.type === 'test' && run?.hasChecks)
        void Promise.resolve().then(() => host.clock.nextTick(finish));
      else finish();
    };
  const undoRun = intercept(runnable, 'run', ([done], proceed) => {
    start();
    endTimeLimit = respectLimit(limitOf(runnable, () => endTimeLimit !== undefined));
    const call = (): unknown => proceed([callOnce(callbackFor(done as Done), done as Done)]);
    return run ? run.track(call) : call();
  });
  return undoAll([undoRun, runnable.type === 'test' && startTimerAsNoTest(runnable)]);
}

function interceptHook(hook: Runnable, name: HookName, top: Suite): void {
  const start = (): void => {
    if (run) return;
    currentFile = hook.file;
    enterSuite(hook.parent, (it) => it.parent);
    outside.enterPhase(name === 'afterAll' ? 'teardown' : 'setup');
  };
  aroundRun(hook, start, (error) => {
    if (error) attachLogs(run?.sandbox ?? outside, error);
    if (error) run?.noteFailure();
    if (!run) wholeRun.checkOutside(`in the ${hook.title}`, settingsOf(hook));
    // Mocha skips the suite's other afterEach hooks, ours among them.
    if (error && hook.parent === top && name === 'afterEach') closeTest();
    return error;
  });
}

function startTest(test: Runnable): void {
  closeTest();
  enterSuite(test.parent, (it) => it.parent);
  currentFile = test.file;
  run = wholeRun.startTest(test.fullTitle(), idOf(test, rootOf(test.parent)), settingsOf(test));
  const undo = aroundRun(
    test,
    () => run?.startBody(),
    (own) => {
      undo();
      const unmet = run?.endBody(!own && !test.pending);
      const error = own || unmet;
      if (error && run) attachLogs(run.sandbox, error);
      return error;
    },
  );
}

/** Puts a sandbox around each test of a suite, at any depth. */
function instrument(top: Suite): void {
  // A wrong variable is an error at the start.
  outside.configure({});
  if (lineageOf(top).some((suite) => instrumented.has(suite))) return;
  instrumented.add(top);
  if (isInWorker()) hooks.runHasOtherCopies = true;
  wholeRun.begin();
  declareTests(rootOf(top));
  for (const suite of treeOf(top)) {
    for (const name of ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const) {
      for (const hook of suite.getHooks(name)) interceptHook(hook, name, top);
    }
  }

  top.beforeEach(TITLE, function () {
    startTest(this.currentTest);
  });
  const beforeEachHooks = top.getHooks('beforeEach');
  beforeEachHooks.unshift(...beforeEachHooks.splice(-1));
  top.afterEach(TITLE, function () {
    this.test.timeout(0);
    return run?.afterWriters(closeTest, false);
  });
  top.afterAll(TITLE, async function () {
    closeTest();
    this.test.timeout(0);
    if (!top.parent && !isInWorker()) wholeRun.warnIfNothingWatched();
    // With `useLogSandbox` alone, tests that have no sandbox may follow this suite.
    const failure = top.parent
      ? wholeRun.takeFailure(settingsOf(this.test))
      : await wholeRun.finish(failMochaProcess);
    wasFailOnRelaxed = false;
    if (!top.parent) currentFile = undefined;
    if (failure) throw failure;
  });
}

function suiteOf({ test }: HookContext): Suite {
  if (hasMethods(Object(test), 'run') && hasMethods(Object(test.parent), 'getHooks')) {
    return test.parent;
  }
  throw unsupportedRunner('mocha', 'Mocha 10 to 12', 'its tests and hooks cannot be reached');
}

/** Root hooks for `--require expect-logs/mocha`: a sandbox around each test. */
export const mochaHooks: { beforeAll(): void } = {
  beforeAll(this: unknown) {
    if (wasFailOnRelaxed) noticeRelaxedFailOn();
    instrument(suiteOf(this as HookContext));
  },
};

/**
 * A sandbox around each test of one `describe`, with these options. The root hooks are not needed.
 * @example describe('billing', () => { useLogSandbox({ failOn: 'warn' }); });
 */
export function useLogSandbox(options?: LogOptions): void {
  const settings = takeOptions('useLogSandbox()', options);
  const before: unknown =
    Reflect.get(globalThis, 'before') ?? Reflect.get(globalThis, 'suiteSetup');
  if (typeof before !== 'function') {
    throw new LogUsageError('useLogSandbox() belongs in a describe block that Mocha runs.');
  }
  const body: HookBody = function () {
    const suite = suiteOf(this);
    suiteOptions.add(suite, settings);
    instrument(suite);
  };
  before(TITLE, body);
}
