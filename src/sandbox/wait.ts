import { hasPendingFileWork } from '../platform/binding.js';
import { isNode } from '../platform/process.js';
import { clearTimeout, delay, nextTurn, setTimeout } from '../platform/timers.js';
import type { Entry } from '../records/store.js';
import type { DelayedSource } from './managed-source.js';
import { syncSources } from './open-sources.js';
import type { Sandbox } from './sandbox.js';

const LONGEST_WAIT_MS = 1000;

/** A writer may need a turn of the event loop between two steps, so one quiet turn proves nothing. */
const QUIET_TURNS = 3;

/** Bun and Deno do not list their file operations, so there a writer is given time instead. */
const TURN_ELSEWHERE_MS = 15;

/** Lets this process's writers finish what they have for these sources, for a second at most. */
export async function waitForWriters(
  sandbox: Sandbox,
  sources: readonly DelayedSource[],
): Promise<void> {
  let quietTurns = 0;
  const onRecord = ({ source }: Entry): void => {
    if (source.isDelayed) quietTurns = 0;
  };
  let isOver = false;
  let deadline: NodeJS.Timeout | undefined;
  const timedOut = new Promise((resolve) => {
    deadline = setTimeout(() => resolve((isOver = true)), LONGEST_WAIT_MS);
  });
  sandbox.listeners.add(onRecord);

  await Promise.race([timedOut, Promise.all(sources.map((source) => source.flushWriters?.()))]);
  while (quietTurns < QUIET_TURNS && !isOver) {
    const isBusy = hasPendingFileWork() || sources.some((source) => source.hasBusyWriter());
    quietTurns = isBusy ? 0 : quietTurns + 1;
    await (isNode ? nextTurn() : delay(TURN_ELSEWHERE_MS));
    if (!isNode) syncSources(sources);
  }

  sandbox.listeners.delete(onRecord);
  clearTimeout(deadline);
}
