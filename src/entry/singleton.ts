/* eslint-disable @typescript-eslint/no-require-imports -- only the first copy loads its code */
import type * as Core from './runner-setup.js';
import type * as Library from './main.js';

// A test file can load the package more than once: after `jest.resetModules()`, or from two places
// in node_modules. Every entry point takes its code from the first copy, so all share one state.

interface Copy {
  readonly version: string;
  readonly folder: string;
  readonly core: typeof Core;
  readonly loadLibrary: () => typeof Library;
}

/** Every version must keep this key and the shape above, or it could not refuse another. */
const FIRST_COPY = Symbol.for('expect-logs');

const { version } = require('../package.json') as { version: string };

if (!(FIRST_COPY in globalThis)) {
  let library: typeof Library | undefined;
  const value: Copy = {
    version,
    folder: __dirname,
    core: require('./runner-setup.js'),
    loadLibrary: () => (library ??= require('./main.js') as typeof Library),
  };
  Object.defineProperty(globalThis, FIRST_COPY, { value, configurable: true });
}
const first: Copy = Reflect.get(globalThis, FIRST_COPY);

const withoutPatch = (it: string): string => it.split('.', 2).join('.');
if (withoutPatch(first.version) !== withoutPatch(version)) {
  throw new first.core.LogUsageError(
    `expect-logs ${version} (in ${__dirname}) cannot run beside ${first.version} (in ` +
      `${first.folder}), as neither would see the other's logs. Install one version.`,
  );
}

export const { core, loadLibrary } = first;
