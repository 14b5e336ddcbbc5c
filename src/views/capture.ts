import type { Source } from '../records/source.js';
import { lastSeq } from '../records/store.js';
import type { Hold } from '../sandbox/open-sources.js';
import { descend, inContext } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import { disposable, type DisposableLogs } from './logs.js';
import type { CaptureRange } from './selection.js';

/** What a source logs from now until the hold goes. It stays readable afterwards. */
export function capture(source: Source, { sandbox, release }: Hold): DisposableLogs {
  const range: CaptureRange = { from: lastSeq(), to: Infinity, undos: [] };
  const stop = (): void => {
    if (!sandbox.cleanups.delete(stop)) return;
    range.to = lastSeq();
    range.store = (sandbox === outside ? descend(inContext()) : sandbox).store;
    for (const undo of range.undos.reverse()) undo();
    release();
  };
  sandbox.cleanups.add(stop);
  return disposable({ source, range, filter: [] }, stop);
}
