import type { Store } from '../records/store.js';
import type { ManagedSource } from './managed-source.js';
import { addOpening, removeOpening } from './open-sources.js';
import { homeForSource, runningSandbox, startingFixture } from './ownership.js';
import { outside, type Sandbox } from './sandbox.js';

const lastStores = new WeakMap<ManagedSource, Store>();

/** Where the records of a source that has closed can still be read. */
export function lastStoreOf(source: ManagedSource | undefined): Store | undefined {
  if (!source || source.isOpen) return undefined;
  return lastStores.get(source) ?? lastStoreOf(source.parent);
}

/** Keeps a source open until the current sandbox closes. The result releases it earlier. */
export function keepOpen(source: ManagedSource, options?: object): () => void {
  const home = homeForSource();
  const release = home.onClose(() => {
    home.noteReleased(source);
    removeOpening(source, opening);
    if (!source.isOpen) keepReadable(source, home);
  });
  const opening = { options, release };
  addOpening(source, opening);
  home.noteOpened(source);
  startingFixture()?.(release);
  try {
    // An environment variable may name a level that only this source has.
    if (home === outside) outside.configure({});
  } catch (error) {
    release();
    throw error;
  }
  return release;
}

/** Views and checks of a source that has closed go on showing what it recorded. */
function keepReadable(source: ManagedSource, home: Sandbox): void {
  const running = runningSandbox();
  lastStores.set(source, (home === outside ? running : home).store);
  for (const sandbox of new Set([...running.lineage, ...home.lineage])) sandbox.noteClosed(source);
  if (home === outside) outside.keepRecordsIfNoRunner((item) => item.source.isOpen);
}
