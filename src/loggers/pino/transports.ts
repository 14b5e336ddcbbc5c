import { loadedModules } from '../../platform/modules.js';
import { getBuiltinModule } from '../../platform/process.js';
import { delay, nextTurn } from '../../platform/timers.js';
import { intercept, type Interceptor } from '../../util/intercept.js';
import { listen, type Listener } from '../../util/listen.js';
import { type Undo, undoAll } from '../../util/patch.js';
import { getOrCreate, isObject } from '../../util/values.js';

/** The stream through which pino writes to a transport's thread. */
export interface Transport {
  readonly ready: boolean;
  readonly destroyed: boolean;
  once(event: 'ready', listener: () => void): unknown;
  flush(done: () => void): void;
}

/** A thread does not say when its own destination has written. pino gives it this long at exit. */
const THREAD_WRITE_MS = 100;

function install(emit: Listener<Transport>): Undo {
  const undos = new Map<object, Undo>();
  const around: Interceptor = (_, proceed, transport) => {
    emit(transport);
    return proceed();
  };
  const interceptLoaded = (): void => {
    for (const { prototype } of loadedModules(/[\\/]thread-stream[\\/]index\.js$/)) {
      if (isObject(prototype))
        getOrCreate(undos, prototype, () => intercept(prototype, 'write', around));
    }
  };
  interceptLoaded();
  // pino may be loaded during the watch. Its transport then starts a thread before it writes.
  const { subscribe, unsubscribe } = getBuiltinModule('diagnostics_channel');
  subscribe('worker_threads', interceptLoaded);
  return () => {
    unsubscribe('worker_threads', interceptLoaded);
    undoAll([...undos.values()])();
  };
}

/** Tells of each write to a transport. Where it goes from there, only its thread knows. */
export const onTransportWrite = (listener: (transport: Transport) => void): Undo =>
  listen(install, install, (transport: Transport) => {
    listener(transport);
    return false;
  });

/** Settles once the thread has had time to write all that it was given. */
export async function flushTransport(transport: Transport): Promise<void> {
  if (!transport.ready && !transport.destroyed)
    await new Promise<void>((resolve) => transport.once('ready', resolve));
  // Before its version 4.2, `flush` leaves out what the stream has yet to hand to the thread.
  await nextTurn();
  await new Promise<void>((resolve) => transport.flush(resolve));
  await delay(THREAD_WRITE_MS);
}
