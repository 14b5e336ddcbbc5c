import type * as Fs from 'node:fs';
import { getOrCreate } from '../../core/util/values.js';
import { getBuiltinModule, isInJest } from '../../host/node-process.js';
import { activeMockFs, withMockFs } from './binding.js';

const NAMES = [
  'appendFileSync',
  'closeSync',
  'existsSync',
  'fstatSync',
  'mkdirSync',
  'openSync',
  'readdirSync',
  'readFileSync',
  'readSync',
  'realpathSync',
  'renameSync',
  'rmSync',
  'statSync',
  'watch',
  'writeFileSync',
] as const;

export type FileSystem = Pick<typeof Fs, (typeof NAMES)[number]>;

// Taken at load, before a test can stub them.
const unstubbed = Object.fromEntries(
  NAMES.map((name) => [name, getBuiltinModule('fs')[name]]),
) as FileSystem;

function fileSystemOf(mock: object | undefined): FileSystem {
  const bound =
    (name: keyof FileSystem) =>
    (...args: unknown[]) =>
      withMockFs(mock, () => Reflect.apply(unstubbed[name], undefined, args));
  return Object.fromEntries(NAMES.map((name) => [name, bound(name)])) as unknown as FileSystem;
}

/** The real files, also while a test has mocked the file system. */
export const realFs = fileSystemOf(undefined);

const nativeRealpath = unstubbed.realpathSync.native;

/** A path on the disk with its links resolved, and on Windows with its short names made long. */
export const fullPathOf = (path: string): string =>
  withMockFs(undefined, () => nativeRealpath(path));

const mocked = new WeakMap<object, FileSystem>();

/** The files of mock-fs, if it is on. They stay readable once it is off. */
export function mockFsFiles(): FileSystem | undefined {
  const mock = activeMockFs();
  return mock && getOrCreate(mocked, mock, fileSystemOf);
}

/** The files of memfs, if Jest gives that in the place of `fs`. */
export function memfsFiles(): FileSystem | undefined {
  if (!isInJest) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a mock may have come since we were loaded
  const modules: FileSystem[] = [require('fs'), require('node:fs')];
  return modules.find((it) => '__vol' in it || 'vol' in it);
}
