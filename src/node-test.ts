import * as runner from 'node:test';
import type { LogOptions } from './core/sandbox/options.js';
import { loadLibrary } from './entry/singleton.js';

loadLibrary().installInNodeTest(runner);

/**
 * Gives these options to one `describe`. At the top of a test file, it gives them to the file.
 * @example describe('billing', () => { useLogSandbox({ failOn: 'warn' }); });
 */
export function useLogSandbox(options?: LogOptions): void {
  loadLibrary().useLogSandboxInNodeTest(runner, options);
}
