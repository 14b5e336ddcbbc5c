import { loadLibrary } from './entry/singleton.js';

const library = loadLibrary();

// One process loads every file, so there is little to save by waiting.
library.loadSinonAtOnce();

library.installInMocha();

export const { mochaHooks, useLogSandbox } = library;

/** Mocha calls this once, in its main process. */
export function mochaGlobalSetup(this: unknown): void {
  library.mochaGlobalSetup.call(this);
  library.followWatchRuns(this);
}
