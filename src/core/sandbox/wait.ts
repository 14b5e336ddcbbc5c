import { host } from '#host';
import type { Cancel } from '../../host/host.js';
import { nodeFeatures } from '../node-features.js';
import type { Entry } from '../records/store.js';
import { delay, nextTurn } from '../util/time.js';
import type { DelayedSource } from './managed-source.js';
import { syncSources } from './open-sources.js';
import type { Sandbox } from './sandbox.js';
import { askForTime } from './time-limit.js';

/** A wait lasts longer than this only if a source shows that more lines are coming. */
const USUAL_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 5000;
/** After the usual wait, the sources are asked again at this interval. */
const STEP_MS = 100;

/** A writer may need a turn of the event loop between two steps, so one quiet turn proves nothing. */
const QUIET_TURNS = 3;

/** Bun and Deno do not list their file operations, so there a writer is given time instead. */
const TURN_ELSEWHERE_MS = 15;

class Deadline {
  isOver = false;
  readonly passed: Promise<unknown>;
  cancel!: Cancel;

  constructor(ms: number) {
    this.passed = new Promise((resolve) => {
      this.cancel = host.clock.after(ms, () => resolve((this.isOver = true)));
    });
  }
}

/** Resolves to true once the writers of this thread have nothing to do, or to false after `ms`. */
export async function untilQuiet(
  sandbox: Sandbox,
  sources: readonly DelayedSource[],
  ms = USUAL_WAIT_MS,
): Promise<boolean> {
  let quietTurns = 0;
  const onRecord = ({ source }: Entry): void => {
    if (source.isDelayed) quietTurns = 0;
  };
  const { hasPendingFileWork } = nodeFeatures;
  const deadline = new Deadline(ms);
  sandbox.listeners.add(onRecord);
  while (quietTurns < QUIET_TURNS && !deadline.isOver) {
    const isBusy = hasPendingFileWork?.() || sources.some((source) => source.hasBusyWriter());
    quietTurns = isBusy ? 0 : quietTurns + 1;
    await (hasPendingFileWork ? nextTurn() : delay(TURN_ELSEWHERE_MS));
    if (!hasPendingFileWork) syncSources(sources);
  }
  sandbox.listeners.delete(onRecord);
  deadline.cancel();
  return quietTurns >= QUIET_TURNS;
}

/** Those of the sources that this process is still adding to. */
async function stillGrowing(sources: readonly DelayedSource[]): Promise<DelayedSource[]> {
  const answers = await Promise.all(sources.map((source) => source.isStillWritten?.()));
  return sources.filter((_, index) => answers[index]);
}

/** Returns the sources that were still growing when the time was up. */
async function letWritersFinish(
  sandbox: Sandbox,
  sources: readonly DelayedSource[],
  longestMs: number,
): Promise<DelayedSource[]> {
  const usual = new Deadline(Math.min(USUAL_WAIT_MS, longestMs));
  const longest = new Deadline(longestMs);
  // A wait that a timeout cuts short must still learn in time whether a source is growing.
  const beforeAsking = new Deadline(Math.min(USUAL_WAIT_MS, longestMs / 2));
  const flush = (source: DelayedSource): Promise<unknown> => {
    const flushed = source.flushWriters?.();
    return Promise.race([flushed, (source.hasUnconfirmedLines() ? longest : usual).passed]);
  };
  try {
    await Promise.all(sources.map(flush));
    let growing: DelayedSource[] = [];
    while (!longest.isOver) {
      if (await untilQuiet(sandbox, sources, STEP_MS)) return [];
      if (!beforeAsking.isOver) continue;
      growing = await Promise.race([stillGrowing(sources), longest.passed.then(() => growing)]);
      if (growing.length === 0 && usual.isOver) break;
    }
    return growing;
  } finally {
    for (const deadline of [usual, longest, beforeAsking]) deadline.cancel();
  }
}

/** Lets writers finish what they have for these sources, and tells each source how that ended. */
export async function waitForWriters(
  sandbox: Sandbox,
  sources: readonly DelayedSource[],
  { isAfterBody = false } = {},
): Promise<void> {
  const markArrival = (entry: Entry): void => {
    if (entry.source.isDelayed) entry.cameDuringWait = true;
  };
  syncSources(sources);
  sandbox.listeners.add(markArrival);
  const granted = askForTime(LONGEST_WAIT_MS, isAfterBody);
  const growing = await letWritersFinish(sandbox, sources, granted.ms);
  granted.end();
  for (const source of sources) source.afterWait(growing.includes(source));
  syncSources(sources);
  sandbox.listeners.delete(markArrival);
}
