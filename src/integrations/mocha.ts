import { LogUsageError } from '../errors.js';
import { openSources } from '../sandbox/managed-source.js';
import { type LogOptions, parseOptions, type Settings } from '../sandbox/options.js';
import { outside } from '../sandbox/sandbox.js';
import { attachLogs } from '../sandbox/show.js';
import { Run, type TestRun } from '../sandbox/test-run.js';

type HookName = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';
type HookBody = (this: { test: Runnable; currentTest: Runnable }) => void;

interface Runnable {
  title: string;
  parent: Suite;
  pending: boolean;
  fullTitle(): string;
  run(done: (error?: unknown) => void): void;
}

interface Suite extends Record<HookName, (title: string, body: HookBody) => void> {
  parent?: Suite;
  suites: Suite[];
  getHooks(name: HookName): Runnable[];
}

const TITLE = 'expect-logs';
const suiteSettings = new WeakMap<Suite, Partial<Settings>>();
const instrumented = new WeakSet<Suite>();

const lineageOf = (suite?: Suite): Suite[] => (suite ? [...lineageOf(suite.parent), suite] : []);
const treeOf = (suite: Suite): Suite[] => [suite, ...suite.suites.flatMap(treeOf)];

function settingsOf({ parent }: Runnable): Partial<Settings> {
  return Object.assign({}, ...lineageOf(parent).map((suite) => suiteSettings.get(suite)));
}

/**
 * Every way in which a test or hook can end, time-outs and uncaught errors included, comes through
 * the callback of `run`. An error given to it counts once, and Mocha retries as usual.
 */
function intercept(runnable: Runnable, start: () => void, end: (error: unknown) => unknown): void {
  const { run } = Object.getPrototypeOf(runnable) as Runnable;
  runnable.run = (done) => {
    start();
    run.call(runnable, (error) => done(end(error)));
  };
}

function instrument(top: Suite): void {
  // A wrong variable is an error at the start.
  outside.configure({});
  if (lineageOf(top).some((suite) => instrumented.has(suite))) return;
  instrumented.add(top);
  const whole = new Run();
  let run: TestRun | undefined;
  const close = (): void => {
    whole.defer(run?.close());
    run = undefined;
  };

  for (const suite of treeOf(top)) {
    for (const name of ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const) {
      for (const hook of suite.getHooks(name)) {
        const start = (): void => {
          if (!run) outside.enterPhase(name === 'afterAll' ? 'teardown' : 'setup');
        };
        intercept(hook, start, (error) => {
          if (error) attachLogs(run?.sandbox ?? outside, error);
          if (!run) whole.sweep(`in the ${hook.title}`, settingsOf(hook));
          // Mocha skips the suite's other afterEach hooks, ours among them.
          if (error && suite === top && name === 'afterEach') close();
          return error;
        });
      }
    }
  }

  top.beforeEach(TITLE, function () {
    const test = this.currentTest;
    close();
    run = whole.startTest(test.fullTitle(), settingsOf(test));
    // Mocha keeps a test's callback for good, so these must not hold the run itself.
    intercept(
      test,
      () => run?.startBody(),
      (own) => {
        Reflect.deleteProperty(test, 'run');
        const unmet = run?.endBody(!own && !test.pending);
        const error = own || unmet;
        if (error && run) attachLogs(run.sandbox, error);
        return error;
      },
    );
  });
  const hooks = top.getHooks('beforeEach');
  hooks.unshift(...hooks.splice(-1));
  top.afterEach(TITLE, close);
  top.afterAll(TITLE, function () {
    close();
    whole.finish(settingsOf(this.test));
  });
}

/** Root hooks for `--require expect-logs/mocha`: a sandbox around each test. */
export const mochaHooks: { beforeAll(): void } = {
  beforeAll(this: unknown) {
    instrument((this as { test: Runnable }).test.parent);
  },
};

/**
 * A sandbox around each test of one `describe`, with these options. The root hooks are not needed.
 * @example describe('billing', () => { useLogSandbox({ failOn: 'warn' }); });
 */
export function useLogSandbox(options?: LogOptions): void {
  const settings = parseOptions('useLogSandbox()', options, openSources());
  const before: unknown =
    Reflect.get(globalThis, 'before') ?? Reflect.get(globalThis, 'suiteSetup');
  if (typeof before !== 'function') {
    throw new LogUsageError('useLogSandbox() belongs in a describe block that Mocha runs.');
  }
  const body: HookBody = function () {
    const suite = this.test.parent;
    suiteSettings.set(suite, { ...suiteSettings.get(suite), ...settings });
    instrument(suite);
  };
  before(TITLE, body);
}
