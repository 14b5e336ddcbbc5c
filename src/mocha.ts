import { loadLibrary } from './entry/singleton.js';

const library = loadLibrary();

// One process loads every file, so there is little to save by waiting.
library.loadSinonAtOnce();

export const { mochaGlobalSetup, mochaHooks, useLogSandbox } = library;
