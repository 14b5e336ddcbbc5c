import { intercept } from '../util/intercept.js';
import { listen, type Listener } from '../util/listen.js';
import { type Undo, undoAll } from '../util/patch.js';
import { loadedPrototypes } from './loaded.js';
import { nodeBinding } from './node-binding.js';

/** Another process or thread, whose writes to our descriptors pass no hook in this one. */
export interface OtherWriter {
  readonly descriptors: readonly unknown[];
  /** What it is, and how to watch it. */
  readonly advice: string;
}

const CHILD =
  'A child process shares this output, and what it writes cannot be seen. Pipe its output, and use watchStream().';
const TRANSPORT =
  'A pino transport writes from another thread, where it cannot be seen. Use watchOutput(logger).';

/** Those of this process that a child gets, by its `stdio` option. */
function descriptorsIn(stdio: unknown): unknown[] {
  if (!Array.isArray(stdio)) return stdio === 'inherit' ? [1, 2] : [];
  return stdio.map((it, index) => (it === 'inherit' ? index : (it?.fd ?? it)));
}

function install(emit: Listener<OtherWriter>): Undo {
  const { ChildProcess } = process.getBuiltinModule('child_process');
  const { subscribe, unsubscribe } = process.getBuiltinModule('diagnostics_channel');
  const undos = new Map<object, Undo>();
  const hook = (target: object, method: string, read: (first: unknown) => OtherWriter): void => {
    if (undos.has(target)) return;
    const undo = intercept(target, method, ([first], proceed) => {
      emit(read(first));
      return proceed();
    });
    undos.set(target, undo);
  };
  const hookTransports = (): void => {
    for (const prototype of loadedPrototypes(/[\\/]thread-stream[\\/]index\.js$/))
      hook(prototype, 'write', () => ({ descriptors: [1, 2], advice: TRANSPORT }));
  };

  for (const spawner of [ChildProcess.prototype, nodeBinding('spawn_sync')]) {
    hook(spawner, 'spawn', (options) => ({
      descriptors: descriptorsIn(Object(options).stdio),
      advice: CHILD,
    }));
  }
  hookTransports();
  // pino may be loaded during the watch. Its transport then starts a thread before it writes.
  subscribe('worker_threads', hookTransports);
  return () => {
    unsubscribe('worker_threads', hookTransports);
    undoAll([...undos.values()])();
  };
}

export const listenToOtherWriters = (listener: Listener<OtherWriter>): Undo =>
  listen(install, install, listener);
