/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- how Jest's types are extended */
import type {} from 'expect';

// With `automock`, Jest would replace our own files, so this must come before they are imported.
declare const jest: { deepUnmock(name: string): void } | undefined;
if (typeof jest === 'object')
  for (const entry of ['jest', 'index', 'chai']) jest.deepUnmock(`./${entry}.js`);

import { loadFromSharedScript } from './entry/jest-scripts.js';
import type { LogOptions } from './core/sandbox/options.js';
import { loadLibrary } from './entry/singleton.js';
import type { LogMatchers } from './runners/expect-matchers.js';

// For `@types/jest`.
declare global {
  namespace jest {
    interface Matchers<R> extends LogMatchers {}
  }
}

// For `@jest/globals`.
declare module 'expect' {
  interface Matchers<R> extends LogMatchers {}
}

// Jest itself provides this module, also where `injectGlobals` is off.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- its absence needs a message
loadLibrary(loadFromSharedScript).installInJest(() => require('@jest/globals'));

/**
 * Gives these options to one `describe`. At the top of a test file, it gives them to the file.
 * @example describe('billing', () => { useLogSandbox({ failOn: 'warn' }); });
 */
export function useLogSandbox(options?: LogOptions): void {
  loadLibrary().useLogSandboxInJest(options);
}
