/* eslint-disable @typescript-eslint/no-require-imports -- only the first copy loads its code */
import type * as Library from './library.js';

// A test file can load the package more than once: after `jest.resetModules()`, or from two places
// in node_modules. Every entry point takes its code from the first copy, so all share one state.

const FIRST_COPY = Symbol.for('expect-logs');

/** Every version must keep these members and the key above, or it could not refuse another. */
interface Copy {
  readonly version: string;
  readonly folder: string;
  readonly core: typeof Library;
}

const { version } = require('../../package.json') as { version: string };
const folder = typeof __dirname === 'string' ? __dirname : 'a bundle';

const withoutPatch = (it: string): string => it.split('.', 2).join('.');

/** `loadQuickly` is tried before `require`, if this is the first copy. */
export function loadLibrary(loadQuickly?: () => unknown): typeof Library {
  if (!(FIRST_COPY in globalThis)) {
    const core = loadQuickly?.() ?? require('./library.js');
    const value: Copy = { version, folder, core };
    Object.defineProperty(globalThis, FIRST_COPY, { value, configurable: true });
  }
  const first: Copy = Reflect.get(globalThis, FIRST_COPY);
  if (withoutPatch(first.version) === withoutPatch(version)) return first.core;
  throw new first.core.LogUsageError(
    `expect-logs ${version} (in ${folder}) cannot run beside ${first.version} (in ` +
      `${first.folder}), as neither would see the other's logs. Install one version.`,
  );
}
