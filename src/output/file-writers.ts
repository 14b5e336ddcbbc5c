import { undoAll } from '../loggers/helpers.js';
import { NEEDS_METADATA } from '../loggers/pino/output.js';
import { hasMethods, valueAt } from '../util/values.js';
import { hookAsyncWrites } from './async-writes.js';
import { ANY_FILE, type HandOver, toStream } from './hand-over.js';
import { listen, type Listener, replaceMethod, type Undo } from './replace.js';
import { hookWinstonFiles } from './winston-files.js';

// Not by import, since a test may have mocked the modules.
const { EventEmitter } = process.getBuiltinModule('events');
const { Transform, Writable } = process.getBuiltinModule('stream');

type Emit = Listener<HandOver>;

function hookStream(target: object, method: string, emit: Emit): Undo {
  return replaceMethod(target, method, ([chunk], proceed, stream) => {
    const result = proceed();
    emit(toStream(stream, chunk));
    return result;
  });
}

/** A pino transport, whose file and whose progress only its own thread knows. */
function hookTransport(transport: { flushSync(): void }, emit: Emit): Undo {
  const flush = (): void => transport.flushSync();
  return replaceMethod(transport, 'write', ([chunk], proceed) => {
    emit({ writer: transport, chunk, waitingFor: () => [ANY_FILE], flush });
    return proceed();
  });
}

/** pino's destinations are no streams. It reads this key of each just before a write, which finds them. */
function hookPinoDestinations(emit: Emit): Undo {
  const { prototype } = EventEmitter;
  const before = Object.getOwnPropertyDescriptor(prototype, NEEDS_METADATA);
  const undos = new Map<object, Undo>();
  function get(this: { flushSync(): void }): unknown {
    if (!undos.has(this) && hasMethods(this, 'write', 'flushSync')) {
      const isTransport = valueAt(this, 'worker');
      undos.set(this, isTransport ? hookTransport(this, emit) : hookStream(this, 'write', emit));
    }
    return before?.get?.call(this);
  }
  function set(this: object, value: unknown): void {
    const descriptor = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(this, NEEDS_METADATA, descriptor);
  }
  Object.defineProperty(prototype, NEEDS_METADATA, { get, set, configurable: true });
  return () => {
    if (before) Object.defineProperty(prototype, NEEDS_METADATA, before);
    else Reflect.deleteProperty(prototype, NEEDS_METADATA);
    undoAll([...undos.values()])();
  };
}

function install(emit: Emit): Undo {
  return undoAll([
    ...[Writable, Transform].flatMap(({ prototype }) => [
      hookStream(prototype, 'write', emit),
      hookStream(prototype, 'end', emit),
    ]),
    hookAsyncWrites(emit),
    hookPinoDestinations(emit),
    hookWinstonFiles(emit),
  ]);
}

/** Tells the listener of each text that this process gives to a writer which may buffer it. */
export function listenToFileWriters(listener: (handOver: HandOver) => void): Undo {
  return listen(install, install, (handOver: HandOver) => {
    listener(handOver);
    return false;
  });
}
