import type { Source } from '../records/source.js';
import { lastSeq } from '../records/store.js';
import type { Hold } from '../sandbox/open-sources.js';
import { descend, inContext } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import { disposable, type DisposableLogs } from './logs.js';
import type { Window } from './selection.js';

/** What a source logs from now until the hold goes. It stays readable afterwards. */
export function capture(source: Source, { sandbox, release }: Hold): DisposableLogs {
  const window: Window = { from: lastSeq(), to: Infinity, undos: [] };
  const stop = (): void => {
    if (!sandbox.cleanups.delete(stop)) return;
    window.to = lastSeq();
    window.store = (sandbox === outside ? descend(inContext()) : sandbox).store;
    for (const undo of window.undos.reverse()) undo();
    release();
  };
  sandbox.cleanups.add(stop);
  return disposable({ source, window, filter: [] }, stop);
}
