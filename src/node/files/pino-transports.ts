import type { EventEmitter } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { isAnyClockFake } from '../../core/sandbox/fake-timers.js';
import { intercept, type Interceptor } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { delay, nextTurn } from '../../core/util/time.js';
import { getOrCreate, isObject, outcomeOf } from '../../core/util/values.js';
import { getBuiltinModule } from '../../host/node-process.js';
import { loadedModules } from '../runtime/modules.js';
import { sleep } from '../runtime/sleep.js';

/** The stream through which pino writes to a transport's thread. */
export interface Transport extends EventEmitter {
  readonly ready: boolean;
  readonly destroyed: boolean;
  readonly writableEnded: boolean;
  readonly writableNeedDrain: boolean;
  readonly worker: Worker;
  flush(done: () => void): void;
  flushSync(): void;
}

function install(emit: Listener<Transport>): Undo {
  const undos = new Map<object, Undo>();
  const around: Interceptor = (_, proceed, transport) => {
    emit(transport);
    return proceed();
  };
  const interceptLoaded = (): void => {
    for (const { prototype } of loadedModules(
      /[\\/]node_modules[\\/]thread-stream[\\/]index\.js$/,
    )) {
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

/** A thread does not say when its own destination has written, but it does fall idle. */
const IDLE_MS = 100;
/** An older thread polls for new lines, so it is never quite idle. */
const MOST_IDLE_UTILIZATION = 0.2;
const LONGEST_BLOCK_MS = 1000;
const BLOCK_POLL_MS = 2;

/** Returns a function that says whether the thread has been idle since now, if Node can tell. */
function measureIdleness({ worker }: Transport): () => boolean | undefined {
  const before = worker.performance?.eventLoopUtilization();
  return () => {
    // Node gives zeros until this thread has heard that the other has started.
    if (!before?.active) return undefined;
    return !(worker.performance.eventLoopUtilization(before).utilization > MOST_IDLE_UTILIZATION);
  };
}

/** Settles when `start` calls back, or when the transport closes first. */
function unlessClosed(transport: Transport, start: (done: () => void) => void): Promise<void> {
  return new Promise((resolve) => {
    if (transport.destroyed) return resolve();
    const done = (): void => {
      transport.off('close', done);
      resolve();
    };
    transport.on('close', done);
    start(done);
  });
}

/** A transport hands its lines over through the global timers, so a fake clock may leave it stuck. */
const metFakeClock = new WeakSet<Transport>();

/** Settles once the thread has read all that the transport was given. */
async function handOver(transport: Transport): Promise<void> {
  if (metFakeClock.has(transport) || isAnyClockFake())
    return void outcomeOf(() => transport.flushSync());
  do {
    // Before its version 4.2, `flush` leaves out what the stream has yet to hand to the thread.
    await nextTurn();
    // Ending hands everything over, and a flush after it makes the transport emit an error.
    if (transport.writableEnded) return;
    await unlessClosed(transport, (done) => transport.flush(done));
  } while (transport.writableNeedDrain && !transport.destroyed);
}

/** The lines that this process has given to pino's transports, until their threads have written them. */
export class TransportLines {
  /** The transports that have been given a line since they were last flushed. */
  readonly #written = new Set<Transport>();
  readonly #flushes = new Set<Promise<void>>();

  readonly noteWrite = (transport: Transport): void => {
    this.#written.add(transport);
    if (isAnyClockFake()) metFakeClock.add(transport);
  };

  get isFlushing(): boolean {
    return this.#flushes.size > 0;
  }

  /** Settles once each thread has written what it was given so far. */
  flush(): Promise<unknown> {
    for (const transport of this.#takeWritten()) {
      const flush = this.#flush(transport).then(() => void this.#flushes.delete(flush));
      this.#flushes.add(flush);
    }
    return Promise.all(this.#flushes);
  }

  /** The same by blocking this thread. It stops as soon as `isEnough` says so. */
  flushSync(isEnough: () => boolean): void {
    for (const transport of [...this.#written]) {
      // A thread that has failed or is stuck writes nothing more.
      if (outcomeOf(() => transport.flushSync())) continue;
      for (let blocked = 0; blocked < LONGEST_BLOCK_MS; blocked += IDLE_MS) {
        const wasIdle = measureIdleness(transport);
        for (let polled = 0; polled < IDLE_MS; polled += BLOCK_POLL_MS) {
          if (isEnough()) return;
          sleep(BLOCK_POLL_MS);
        }
        if (wasIdle()) break;
      }
      this.#written.delete(transport);
    }
  }

  /** One stuck transport must not hold up each test after it. */
  forgetFlushes(): void {
    this.#flushes.clear();
  }

  #takeWritten(): Transport[] {
    const transports = [...this.#written];
    this.#written.clear();
    return transports;
  }

  async #flush(transport: Transport): Promise<void> {
    if (!transport.ready) await unlessClosed(transport, (done) => transport.once('ready', done));
    await handOver(transport);

    let isBusy = true;
    // A thread that is given newer lines may be busy with those for ever.
    while (isBusy) {
      const wasIdle = measureIdleness(transport);
      await delay(IDLE_MS);
      isBusy = wasIdle() === false && !this.#written.has(transport);
    }
  }
}
