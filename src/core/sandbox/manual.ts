import { LogUsageError } from '../errors.js';
import { hooks } from '../hooks.js';
import { nodeFeatures } from '../node-features.js';
import { requireFunction } from '../printing/arguments.js';
import { combineFailures } from '../report/failure.js';
import { traceAbove } from '../util/stack.js';
import { runThen } from '../util/values.js';
import { openSources } from './open-sources.js';
import { type LogOptions, parseOptions } from './options.js';
import { currentSandbox, parentForSandbox, runInBlock } from './ownership.js';
import { outside, type Sandbox } from './sandbox.js';
import type { Settings } from './settings.js';
import { afterWriters, settle, settleAll } from './settle.js';
import { attachLogs, showIfAlways } from './show.js';
import { requireClose } from './unclosed.js';

/**
 * A scope for checks and sources that you end yourself.
 * @example const sandbox: LogSandbox = createLogSandbox();
 */
export interface LogSandbox extends Disposable {
  /**
   * Runs the checks declared so far. `close` runs them again.
   * @example sandbox.verify();
   */
  verify(): void;
  /**
   * Verifies, then restores whatever happens.
   * @example afterEach(() => sandbox.close());
   */
  close(): void;
  /**
   * Restores without verifying.
   * @example if (failed) sandbox.discard();
   */
  discard(): void;
}

/** Checks the options that a test gives to a sandbox, against the sources that are open now. */
export function takeOptions(caller: string, options: LogOptions | undefined): Partial<Settings> {
  return parseOptions(caller, options, openSources());
}

function throwIfAny(problems: unknown[], sandbox: Sandbox): void {
  if (problems.length > 0) throw combineFailures(problems, sandbox.settings);
}

function close(sandbox: Sandbox): void {
  if (sandbox.isClosed) return;
  try {
    throwIfAny(settleAll(sandbox), sandbox);
    if (sandbox.parent === outside) showIfAlways(sandbox);
  } finally {
    sandbox.close();
  }
}

/**
 * Runs `fn` in a sandbox of its own, then verifies and restores.
 * @example await withLogSandbox(async () => { expectNoLogs(spyLogger(logger)); await run(); });
 */
export function withLogSandbox<T>(fn: () => PromiseLike<T>, options?: LogOptions): Promise<T>;
export function withLogSandbox<T>(fn: () => T, options?: LogOptions): T;
export function withLogSandbox(fn: () => unknown, options?: LogOptions): unknown {
  requireFunction(fn, 'withLogSandbox()');
  const own = takeOptions('withLogSandbox()', options);
  const sandbox = parentForSandbox().openChild('block', own);
  const finish = (result: unknown): unknown => {
    close(sandbox);
    return result;
  };
  return runThen(
    () => runInBlock(sandbox, fn),
    (result, isAsync) => (isAsync ? afterWriters(sandbox, () => finish(result)) : finish(result)),
    (error) => {
      // Inside a test, the runner adds the logs of the whole test.
      if (sandbox.parent === outside)
        attachLogs(sandbox, error, !nodeFeatures.runnerIgnoresStackText?.());
      sandbox.close();
    },
  );
}

/**
 * Opens a sandbox that lasts until it is closed.
 * @example using sandbox = createLogSandbox({ failOn: 'warn' });
 */
export function createLogSandbox(options?: LogOptions): LogSandbox {
  const own = takeOptions('createLogSandbox()', options);
  const sandbox = parentForSandbox().openChild('manual', own);
  if (sandbox.parent === outside) requireClose(sandbox, traceAbove(createLogSandbox, 1));
  return {
    verify() {
      if (sandbox.isClosed) throw new LogUsageError('This sandbox is closed. Open a new one.');
      throwIfAny(settle(sandbox), sandbox);
    },
    close: () => close(sandbox),
    discard: () => sandbox.close(),
    [Symbol.dispose]: () => close(sandbox),
  };
}

/** Each is told of every change to the default options. */
export const defaultsListeners = new Set<(settings: Partial<Settings>) => void>();

/**
 * Sets options: inside a test for that test, outside as the defaults.
 * @example configureLogs({ failOn: 'warn', allow: [/is deprecated/] });
 */
export function configureLogs(options: LogOptions): void {
  configureCurrentSandbox(takeOptions('configureLogs()', options));
}

export function configureCurrentSandbox(settings: Partial<Settings>): void {
  const sandbox = currentSandbox();
  const before = sandbox.settings.failOn;
  sandbox.configure(settings);
  if (sandbox !== outside) return;
  for (const listener of defaultsListeners) listener(settings);
  const after = sandbox.settings.failOn;
  if (before && (!after || after.rank > before.rank)) hooks.afterFailOnRelaxed?.();
}
