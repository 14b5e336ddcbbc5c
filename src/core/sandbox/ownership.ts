import { host } from '#host';
import { LogUsageError } from '../errors.js';
import type { TestOrigin } from './late.js';
import type { ManagedSource } from './managed-source.js';
import { outside, type Sandbox } from './sandbox.js';

// This module alone answers which sandbox a record or a check belongs to.

/** What started the running code, however many timers and promises ago. */
interface Context {
  readonly test?: TestOrigin;
  /** Whether it was the test's body, and none of its hooks. */
  readonly isBody?: boolean;
  readonly block?: Sandbox;
  /** In a fixture that outlives tests: it is given the release of each source that is opened. */
  readonly fixture?: (release: () => void) => void;
}

/** It slows every promise down, so with `late: 'off'` it is on only while a block is open. */
const context = host.createAsyncContext<Context>();
let openBlocks = 0;
let isNeededForGood = false;

/** Runs `fn` so that what it logs, now or from async work, belongs to this sandbox. */
export function runInBlock<T>(block: Sandbox, fn: () => T): T {
  openBlocks++;
  block.onClose(() => {
    if (--openBlocks === 0 && !isNeededForGood) context.disable();
  });
  return context.run({ ...context.getStore(), block }, fn);
}

/** Before Node 24, promises made before this share one context, which `continueAsTest` would set. */
export function startTracking(): void {
  isNeededForGood = true;
  context.run({}, () => {});
}

export function runAsTest<T>(test: TestOrigin, fn: () => T, isBody = false): T {
  return context.run({ block: context.getStore()?.block, test, isBody }, fn);
}

export function continueAsTest(test: TestOrigin): void {
  context.enterWith({ test });
}

/** For a runner's callback that a test calls, lest all that follows count as that test's work. */
export function runAsNoTest<T>(fn: () => T): T {
  const store = context.getStore();
  return store?.test ? context.run({ block: store.block }, fn) : fn();
}

/** For a fixture of a whole file or worker, which the runner sets up inside the first test. */
export function runAsFixture<T>(fixture: Context['fixture'], fn: () => T): T {
  isNeededForGood = true;
  return context.run({ fixture }, fn);
}

/** The test whose body or hooks started the calling code. It may have ended. */
export const startingTest = (): TestOrigin | undefined => context.getStore()?.test;

export const isBodysWork = (): boolean => context.getStore()?.isBody === true;

/** Set if the calling code is a fixture that outlives tests. */
export const startingFixture = (): Context['fixture'] => context.getStore()?.fixture;

/** The sandbox that a source opened now lives as long as. */
export function homeForSource(): Sandbox {
  return startingFixture() && !context.getStore()?.block ? outside : currentSandbox();
}

/** The innermost open `withLogSandbox` that started the calling code, or else the outside. */
function fromAsyncContext(): Sandbox {
  let sandbox = context.getStore()?.block ?? outside;
  while (sandbox.isClosed && sandbox.parent) sandbox = sandbox.parent;
  return sandbox;
}

/** Goes down for as long as there is just one open sandbox to go into. */
function innermost(from: Sandbox, mayEnter?: (child: Sandbox) => boolean): Sandbox {
  const child = from.onlyChild;
  return !child || mayEnter?.(child) === false ? from : innermost(child, mayEnter);
}

/** The sandbox that a log call made now belongs to. */
export const runningSandbox = (): Sandbox => innermost(fromAsyncContext());

/** The sandbox that a line belongs to. A file or stream is private to `home`, which opened it. */
export function ownerOfLine(source: ManagedSource, home: Sandbox): Sandbox {
  const start = source.recordsInContext ? fromAsyncContext() : outside;
  return innermost(start.isWithin(home) ? start : home);
}

/** Where a new test goes: inside a hand-made sandbox, but beside a test that is running. */
export const parentForTest = (): Sandbox =>
  innermost(fromAsyncContext(), (child) => child.kind === 'manual');

/** Where a hand-made sandbox goes: beside any `withLogSandbox` that the caller has not awaited. */
export const parentForSandbox = (): Sandbox =>
  innermost(fromAsyncContext(), (child) => child.kind !== 'block');

/** The sandbox that the calling code declares checks in and reads from. It may be the outside. */
export function currentSandbox(): Sandbox {
  const around = parentForSandbox();
  // A callback can lose its async context, but with one sandbox open it can only mean that one.
  const sandbox = around === outside ? innermost(outside) : around;
  for (const child of sandbox.children) if (child.kind !== 'block') throw overlapError();
  return sandbox;
}

export function overlapError(): LogUsageError {
  return new LogUsageError(
    "Tests are running at the same time, and the runner's hooks cannot tell their logs apart. " +
      'Wrap the body of each concurrent test in withLogSandbox(async () => { ... }).',
  );
}
