import * as timers from 'node:timers';

// Taken at load, before a test can put fake timers in their place.
export const {
  setTimeout,
  clearTimeout,
  setInterval,
  clearInterval,
  setImmediate,
  clearImmediate,
} = timers;
export const { nextTick } = process;
export const { now } = Date;

/** Blocks the thread. */
export function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export const delay = (ms: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, ms));
