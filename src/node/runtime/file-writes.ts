import { host } from '#host';
import { intercept, type Interceptor } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { Patch, type Undo, undoAll } from '../../core/util/patch.js';
import { hasMethods, isObject } from '../../core/util/values.js';
import { bindingOf, jobPrototype } from './binding.js';

const bytesIn = (view: ArrayBufferView, offset = 0, length?: number | null): Buffer =>
  Buffer.from(view.buffer, view.byteOffset + offset, length ?? view.byteLength - offset);

/** What each function writes, given its arguments after the descriptor. */
const WRITERS: Record<string, (...args: never[]) => Buffer> = {
  writeBuffer: (view: Uint8Array, offset?: number, length?: number) =>
    bytesIn(view, offset ?? 0, length),
  writeBuffers: (views: Uint8Array[]) => Buffer.concat(views.map((view) => bytesIn(view))),
  writeString: (text: string, _: unknown, encoding: string) =>
    Buffer.from(text, Buffer.isEncoding(encoding) ? encoding : 'utf8'),
  writeFileUtf8: (text: string) => Buffer.from(text),
};

function hookWrites(emit: Listener<unknown>): Undo {
  const around: Interceptor = ([file], proceed) => {
    emit(file);
    return proceed();
  };
  return undoAll([
    ...Object.keys(WRITERS).map((name) => intercept(bindingOf('fs') ?? {}, name, around)),
    intercept(jobPrototype('WriteFileJob'), 'run', around),
  ]);
}

/** Tells of the descriptor or path of each write that `fs` begins. */
export const onWrite = (listener: (file: unknown) => void): Undo =>
  listen(hookWrites, hookWrites, (file: unknown) => {
    listener(file);
    return false;
  });

/** What a function of the binding is given if it is to call back later. */
interface Request {
  oncomplete(error: unknown, count?: number): void;
}

/** Gets the bytes of a write, and returns the result of either making it or skipping it. */
type AroundWrite = (
  fd: unknown,
  bytes: Buffer,
  write: () => unknown,
  skip: () => unknown,
) => unknown;

/** Stands in front of the writes of `fs` to some descriptors. It gets no byte twice. */
export function aroundWrites(isWatched: (fd: unknown) => boolean, around: AroundWrite): Undo {
  /** By descriptor: what a full pipe did not take, and its writer will offer again. */
  const refusedBytes = new Map<unknown, Buffer>();

  function handleWrite(
    fd: unknown,
    bytes: Buffer,
    args: unknown[],
    proceed: () => unknown,
  ): unknown {
    const request = args.find((it): it is Request => isObject(it) && hasMethods(it, 'oncomplete'));
    const refused = refusedBytes.get(fd);
    const isRetry = refused !== undefined && refused.equals(bytes.subarray(0, refused.length));
    const noteWritten = (count: unknown): void => {
      if (count === bytes.length) refusedBytes.delete(fd);
      else refusedBytes.set(fd, Buffer.from(bytes.subarray(Math.max(Number(count) || 0, 0))));
    };
    const write = (): unknown => {
      if (request) {
        intercept(request, 'oncomplete', ([, count], complete) => {
          noteWritten(count);
          return complete();
        });
        return proceed();
      }
      let count: unknown = 0;
      try {
        return (count = proceed());
      } finally {
        noteWritten(count ?? bytes.length);
      }
    };
    const skip = (): unknown =>
      request ? host.clock.nextTick(() => request.oncomplete(null, bytes.length)) : bytes.length;
    return around(fd, isRetry ? bytes.subarray(refused.length) : bytes, write, skip);
  }

  const binding = bindingOf('fs') ?? {};
  const writers = Object.entries(WRITERS).filter(([name]) => hasMethods(binding, name));
  const undos = writers.map(([name, read]) => {
    // Every write of the process comes this way, and the proxy of `intercept` would slow each down.
    const patch: Patch = new Patch(binding, name).withFunction(function (...args) {
      if (!patch.isApplied || !isWatched(args[0])) return patch.below().apply(this, args);
      const bytes = read(...(args.slice(1) as never[]));
      return handleWrite(args[0], bytes, args, () => patch.below().apply(this, args));
    });
    patch.apply();
    return () => patch.undo();
  });
  return undoAll(undos);
}
