import { LogAssertionError } from '../errors.js';
import { listLogs } from '../report/listing.js';
import { print } from '../report/terminal.js';
import { isError } from '../util/values.js';
import { syncSources } from './open-sources.js';
import type { Sandbox } from './sandbox.js';

function listingOf({ store, settings, title }: Sandbox, all: boolean): string | undefined {
  if (store.entries.length === 0) return undefined;
  return listLogs(store, settings, {
    heading: all && title ? `Logs of "${title}":` : 'Logs:',
    all,
  });
}

/** The logs to show beside a failure, unless it lists them itself. */
export function logsFor(sandbox: Sandbox, error: unknown): string | undefined {
  // By name, since some runners hand over a copy of the error.
  const isFailedCheck = (error as Error | undefined)?.name === LogAssertionError.name;
  if (isFailedCheck || sandbox.settings.show === 'never') return undefined;
  syncSources();
  return listingOf(sandbox, false);
}

/** Jest and Vitest read every line below the first frame as a frame, so the logs go above it. */
export function aboveFrames(stack: string, logs: string): string {
  return stack.replace(/(?=\n\s+at )|$/, () => `\n\n${logs}\n`);
}

/** Each error's stack from before any logs were added to it. */
const originalStacks = new WeakMap<Error, string>();

/** Adds the logs below an error's stack, where they leave its message and diff alone. */
export function attachLogs(sandbox: Sandbox, error: unknown, isStackPrinted = true): void {
  const logs = logsFor(sandbox, error);
  if (!logs) return;
  if (isError(error) && isStackPrinted) {
    // Several tests may throw the same instance.
    if (!originalStacks.has(error)) originalStacks.set(error, error.stack ?? String(error));
    if (Reflect.set(error, 'stack', `${originalStacks.get(error)}\n\n${logs}`)) return;
  }
  print(logs);
}

export function showIfAlways(sandbox: Sandbox): void {
  const logs = sandbox.settings.show === 'always' && listingOf(sandbox, true);
  if (logs) print(logs);
}
