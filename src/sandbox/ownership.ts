import { AsyncLocalStorage } from 'node:async_hooks';
import { LogUsageError } from '../errors.js';
import { outside, type Sandbox } from './sandbox.js';

/** Enabled only while a `withLogSandbox` is open, since it slows every promise down. */
export const context = new AsyncLocalStorage<Sandbox>();

export function inContext(): Sandbox {
  let sandbox = context.getStore() ?? outside;
  while (sandbox.closed) sandbox = sandbox.parent!;
  return sandbox;
}

/** The innermost sandbox below `from` that is beyond doubt. */
export function descend(from: Sandbox, through?: (child: Sandbox) => boolean): Sandbox {
  const child = from.onlyChild;
  return !child || through?.(child) === false ? from : descend(child, through);
}

/** Where the calling code stands. An unfinished `withLogSandbox` that it started is beside it. */
export function surrounding(): Sandbox {
  return descend(inContext(), (child) => child.kind !== 'context');
}

export function overlapError(): LogUsageError {
  return new LogUsageError(
    "Tests are running at the same time, and the runner's hooks cannot tell their logs apart. " +
      'Wrap the body of each concurrent test in withLogSandbox(async () => { ... }).',
  );
}

/** The sandbox that the calling code declares in and reads from. It may be the outside. */
export function current(): Sandbox {
  const around = surrounding();
  // A callback can lose its async context. With one sandbox open there is no doubt all the same.
  const sandbox = around === outside ? descend(outside) : around;
  for (const child of sandbox.children) if (child.kind !== 'context') throw overlapError();
  return sandbox;
}
