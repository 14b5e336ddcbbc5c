import { LogUsageError } from '../errors.js';
import { applyAllow, findUnaccounted } from './fail-on.js';
import { syncSources } from './managed-source.js';
import type { Sandbox } from './sandbox.js';

/** Runs a sandbox's pending checks and its `failOn`, and returns all that went wrong. */
export function settle(sandbox: Sandbox, { afterTeardown = false } = {}): unknown[] {
  const problems: unknown[] = [];
  const attempt = (step: () => unknown): void => {
    try {
      const failed = step();
      if (failed) problems.push(failed);
    } catch (error) {
      if (!problems.includes(error)) problems.push(error);
    }
  };
  syncSources();
  for (const child of sandbox.children) {
    if (child.kind !== 'block') continue;
    problems.push(new LogUsageError('A withLogSandbox() call is still running. Await it.'));
  }
  for (const pending of sandbox.pending) attempt(() => pending.settle());
  if (sandbox.outputError) problems.push(sandbox.outputError);

  const { store, settings, openedAt } = sandbox;
  if (!settings.failOn) return problems;
  if (afterTeardown) for (const allowance of sandbox.allowances) attempt(allowance);
  attempt(() => applyAllow(store.ownEntries, settings));
  if (!sandbox.enforcesFailOn) return problems;
  // Teardown takes other tools' stubs off, which would look as if our methods had been replaced.
  const sources = afterTeardown ? [] : sandbox.visibleSources;
  attempt(() => findUnaccounted(store, settings, (item) => item.seq > openedAt, sources));
  return problems;
}

/** Settles it together with any hand-made sandbox that was left open inside it. */
export function settleAll(sandbox: Sandbox, options?: { afterTeardown: boolean }): unknown[] {
  const forgotten = [...sandbox.children].filter((child) => child.kind === 'manual');
  return [...forgotten.flatMap((child) => settleAll(child)), ...settle(sandbox, options)];
}
