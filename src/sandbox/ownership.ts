import { AsyncLocalStorage } from 'node:async_hooks';
import { LogUsageError } from '../errors.js';
import type { ManagedSource } from './managed-source.js';
import { outside, type Sandbox } from './sandbox.js';

// This module alone answers which sandbox a record or a check belongs to.

/** Enabled only while a `withLogSandbox` is open, since it slows every promise down. */
const context = new AsyncLocalStorage<Sandbox>();
let openBlocks = 0;

/** Runs `fn` so that what it logs, now or from async work, belongs to this sandbox. */
export function runInBlock<T>(sandbox: Sandbox, fn: () => T): T {
  openBlocks++;
  sandbox.onClose(() => {
    if (--openBlocks === 0) context.disable();
  });
  return context.run(sandbox, fn);
}

/** The innermost open `withLogSandbox` that started the calling code, or else the outside. */
function fromAsyncContext(): Sandbox {
  let sandbox = context.getStore() ?? outside;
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
