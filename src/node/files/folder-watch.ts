import type { FSWatcher } from 'node:fs';
import type { Undo } from '../../core/util/patch.js';
import { getOrCreate } from '../../core/util/values.js';
import { getBuiltinModule } from '../../host/node-process.js';
import { fullPathOf, realFs } from '../runtime/fs.js';

const { basename, dirname } = getBuiltinModule('node:path');

interface Listener {
  onChange(): void;
  /** The watch has failed, and tells of no more changes. */
  onError(): void;
}

interface Folder {
  readonly watcher: FSWatcher;
  /** By the name of a file. */
  readonly listeners: Map<string, Set<Listener>>;
}

/** The files of a folder share one watcher, since every watcher is told of every change. */
const folders = new Map<string, Folder>();

function watchFolder(path: string, key: string): Folder {
  const listeners: Folder['listeners'] = new Map();
  const stopSharing = (): void => {
    if (folders.get(key)?.watcher === watcher) folders.delete(key);
  };
  const watcher: FSWatcher = realFs
    .watch(path, { persistent: false }, (_event, name) => {
      // The folder itself may have been removed.
      if (name === basename(path)) stopSharing();
      for (const listener of listeners.get(name ?? '') ?? []) listener.onChange();
    })
    .on('error', () => {
      stopSharing();
      for (const ofFile of listeners.values()) for (const listener of ofFile) listener.onError();
    });
  return { watcher, listeners };
}

/** Tells of each change to a file that the system reports. Throws if its folder is missing. */
export function onFileChange(file: string, listener: Listener): Undo {
  // On Windows, libuv aborts the process on a change in a folder that is watched by a short name.
  const path = fullPathOf(dirname(file));
  // A folder that was removed and made again needs a new watcher.
  const { ino, birthtimeMs } = realFs.statSync(path);
  const key = `${ino} ${birthtimeMs} ${path}`;
  const folder = getOrCreate(folders, key, () => watchFolder(path, key));
  const name = basename(file);
  const ofFile = getOrCreate(folder.listeners, name, () => new Set<Listener>()).add(listener);
  return () => {
    if (ofFile.delete(listener) && ofFile.size === 0) folder.listeners.delete(name);
    if (folder.listeners.size > 0) return;
    if (folders.get(key) === folder) folders.delete(key);
    folder.watcher.close();
  };
}
