/* eslint-disable @typescript-eslint/no-require-imports -- only the first copy loads its code */
import type { PartLoader } from './jest-scripts.js';
import type * as Main from './main.js';
import type * as Page from './page.js';
import type * as RunnerSetup from './runner-setup.js';

// A test file can load the package more than once: after `jest.resetModules()`, or from two places
// in node_modules. Every entry point takes its code from the first copy, so all share one state.

/** Every version must keep the key, `version`, `folder` and `core`, or it could not refuse another. */
const FIRST_COPY = Symbol.for('expect-logs');

const { version } = require('../../package.json') as { version: string };

interface Copy {
  readonly version: string;
  readonly folder: string;
  readonly core: typeof RunnerSetup;
  /** A quicker or safer way than `require`. */
  loader?: PartLoader;
  load(name: string): unknown;
  /** Gives the `require` that our files use. */
  shared(own: NodeJS.Require): (id: string) => unknown;
}

function createCopy(): Copy {
  const files = new Map<string, unknown>();
  /** A file of ours is evaluated once, even if the module registry is reset before a part needs it. */
  function load(name: string): unknown {
    // A bundler can follow this `require`, since only the middle of its path varies.
    if (!files.has(name))
      files.set(name, first.loader?.(`${name}.js`, require) ?? require(`../parts/${name}.js`));
    return files.get(name);
  }
  function requireFrom(own: NodeJS.Require, id: string): unknown {
    if (id.startsWith('./')) return load(id.slice('./'.length, -'.js'.length));
    // A test may have mocked Node's modules by now. Only `fs` is wanted as mocked, to find memfs.
    return id.startsWith('node:') && id !== 'node:fs' ? process.getBuiltinModule(id) : own(id);
  }
  return {
    version,
    folder: __dirname,
    load,
    shared: (own) => Object.assign((id: string) => requireFrom(own, id), own),
    get core() {
      return load('runner-setup') as typeof RunnerSetup;
    },
  };
}

if (!(FIRST_COPY in globalThis))
  Object.defineProperty(globalThis, FIRST_COPY, { value: createCopy(), configurable: true });
const first: Copy = Reflect.get(globalThis, FIRST_COPY);

const withoutPatch = (it: string): string => it.split('.', 2).join('.');
if (withoutPatch(first.version) !== withoutPatch(version)) {
  throw new first.core.LogUsageError(
    `expect-logs ${version} (in ${__dirname}) cannot run beside ${first.version} (in ` +
      `${first.folder}), as neither would see the other's logs. Install one version.`,
  );
}

export const loadRunnerSetup = (): typeof RunnerSetup => first.core;
export const loadPage = (): typeof Page => first.load('page') as typeof Page;

export function loadLibrary(): typeof Main {
  const main = first.load('main') as typeof Main;
  first.loader ??= main.directLoader;
  main.loadAheadUnderJest();
  return main;
}

export function loadPartsWith(createLoader: (folder: string) => PartLoader): void {
  first.loader ??= createLoader(`${first.folder}/../parts`);
}
