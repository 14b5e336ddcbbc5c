import { library } from './shared.js';

export const { mochaGlobalSetup, mochaHooks, useLogSandbox } = library;
