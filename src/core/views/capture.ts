import { lastSeq } from '../records/store.js';
import type { ManagedSource } from '../sandbox/managed-source.js';
import { homeForSource, runningSandbox, startingFixture } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import { disposable, type DisposableLogs } from './logs.js';
import type { CaptureRange } from './selection.js';

/** What a source logs from now until the capture ends. It stays readable afterwards. */
export function capture(source: ManagedSource, release: () => void): DisposableLogs {
  const sandbox = homeForSource();
  const range: CaptureRange = { from: lastSeq(), to: Infinity, undos: [] };
  const stop = sandbox.onClose(() => {
    range.to = lastSeq();
    range.store = (sandbox === outside ? runningSandbox() : sandbox).store;
    for (const undo of range.undos.reverse()) undo();
    release();
  });
  startingFixture()?.(stop);
  return disposable({ source, range, filter: [] }, stop);
}
