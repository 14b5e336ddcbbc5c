import type { ManagedSource } from './managed-source.js';
import { homeForSource, runningSandbox, startingFixture } from './ownership.js';
import { outside, type Sandbox } from './sandbox.js';

/** Keeps a source open until the current sandbox closes. The result releases it earlier. */
export function keepOpen<Options>(source: ManagedSource<Options>, options: Options): () => void {
  const home = homeForSource();
  const release = home.onClose(() => {
    home.noteReleased(source);
    source.unregister(registration);
    if (!source.isOpen) keepReadable(source, home);
  });
  const registration = { options, release };
  source.register(registration);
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
  source.lastStore = (home === outside ? running : home).store;
  for (const sandbox of new Set([...running.lineage, ...home.lineage])) sandbox.noteClosed(source);
  if (home === outside) outside.tidyRecords((item) => item.source.isOpen);
}
