import { host } from '#host';
import { intercept, type Interceptor } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { Patch, type Undo, undoAll, whileOverridden } from '../../core/util/patch.js';
import { traceAbove } from '../../core/util/stack.js';
import { hasMethods, isObject } from '../../core/util/values.js';
import { getBuiltinModule, isNode, realProcess } from '../../host/node-process.js';

// All that rests on the native side of Node's modules. Every function of `fs` ends there, also one
// that a program took from the module earlier, and no public API tells of its calls.

const found = new Map<string, object | undefined>();

/** Undefined under Node's permission model, and in other runtimes. */
function bindingOf(name: 'fs' | 'spawn_sync'): object | undefined {
  try {
    // Under `--pending-deprecation`, asking for it would warn.
    const ask = (): object => Reflect.get(realProcess, 'binding')(name);
    if (!found.has(name) && isNode)
      found.set(name, whileOverridden(realProcess, 'noDeprecation', true, ask));
  } catch {
    found.set(name, undefined);
  }
  return found.get(name);
}

/** Why the hooks of this module can do nothing here, if that is so. */
export function whyNoBinding(): string | undefined {
  if (hasMethods(bindingOf('fs') ?? {}, 'writeBuffer', 'writeString')) return undefined;
  return isNode && realProcess.permission
    ? "Node's permission model forbids the hooks that it needs"
    : 'this runtime writes past the hooks that Node has';
}

/** mock-fs sends every call of the binding to the object under this key, while it is on. */
const MOCK = '_mockedBinding';

export const activeMockFs = (): object | undefined => Reflect.get(bindingOf('fs') ?? {}, MOCK);

/** Runs `fn` on the files of this mock of mock-fs, whether or not it is on, or else on the real ones. */
export function withMockFs<T>(mock: object | undefined, fn: () => T): T {
  return mock === activeMockFs() ? fn() : whileOverridden(bindingOf('fs') ?? {}, MOCK, mock, fn);
}

/** Tells of each child process just before it starts, with the `stdio` that it is given. */
export function onSpawn(listener: (stdio: unknown) => void): Undo {
  const spawners = [
    getBuiltinModule('child_process').ChildProcess.prototype,
    bindingOf('spawn_sync'),
  ];
  const around: Interceptor = ([options], proceed) => {
    listener(Object(options).stdio);
    return proceed();
  };
  return undoAll(spawners.map((it) => it && intercept(it, 'spawn', around)));
}

/** A call that may empty, replace or remove a file or a folder. */
export interface Erasure {
  /** Its path or descriptor. */
  readonly file: unknown;
  /** Set for a `writeFile`, which gives the file all of its new text: how far that has come. */
  readonly rewrite?: 'written' | 'opened' | 'in the background';
}

const truncates = (flags: unknown): boolean =>
  (Number(flags) & getBuiltinModule('fs').constants.O_TRUNC) !== 0;

/** For each function that can erase: the paths or descriptors that a call of it would. */
const ERASERS: Record<string, (args: unknown[]) => unknown[]> = {
  open: ([path, flags]) => (truncates(flags) ? [path] : []),
  openFileHandle: ([path, flags]) => (truncates(flags) ? [path] : []),
  writeFileUtf8: ([path, , flags]) => (typeof path !== 'number' && truncates(flags) ? [path] : []),
  ftruncate: ([fd]) => [fd],
  copyFile: ([, to]) => [to],
  rename: ([from, to]) => [from, to],
  unlink: ([path]) => [path],
  rmSync: ([path]) => [path],
};

function erasureOf(name: string, file: unknown): Erasure {
  if (name === 'writeFileUtf8') return { file, rewrite: 'written' };
  const stack = String(traceAbove(erasureOf, 40).stack);
  // A job does not show its flags, and `appendFile` makes one through `writeFile`.
  if (name === 'run' && /\bappendFile \(node:/.test(stack)) return { file };
  const caller = /\bwriteFile(Sync)? \(node:/.exec(stack);
  return caller ? { file, rewrite: caller[1] ? 'opened' : 'in the background' } : { file };
}

const { getActiveResourcesInfo } = realProcess;

/** Node does not list these among its active resources. */
let runningJobs = 0;

/** Whether this process has begun an operation on any file that has not ended. */
export function hasPendingFileWork(): boolean {
  if (runningJobs > 0) return true;
  return (
    isNode && getActiveResourcesInfo().some((name) => /^(FSReq|FileHandle|CloseReq)/.test(name))
  );
}

/** From Node 26, an asynchronous `readFile` or `writeFile` opens, works and closes in one job. */
const jobPrototype = (name: 'ReadFileJob' | 'WriteFileJob'): object =>
  Reflect.get(bindingOf('fs') ?? {}, name)?.prototype ?? {};

function hookJobs(): Undo {
  const countUntilDone: Interceptor = (_, run, job: object) => {
    const refusal = run();
    if (refusal !== undefined) return refusal;
    runningJobs++;
    intercept(job, 'ondone', (_, done) => {
      runningJobs--;
      return done();
    });
    return undefined;
  };
  const names = ['ReadFileJob', 'WriteFileJob'] as const;
  return undoAll(names.map((name) => intercept(jobPrototype(name), 'run', countUntilDone)));
}

/** Lets `hasPendingFileWork` see the jobs that begin from now on. */
export const countFileJobs = (): Undo => listen(hookJobs, hookJobs, () => false);

/** Calls `before` and `after` around each call that may erase a path or descriptor that is watched. */
export function aroundErasing(
  isWatched: (file: unknown) => boolean,
  before: () => void,
  after: (erasure: Erasure) => void,
): Undo {
  const binding = bindingOf('fs') ?? {};
  const aroundCall =
    (name: string, filesOf: (args: unknown[]) => unknown[]): Interceptor =>
    (args, proceed) => {
      const file = filesOf(args).find(isWatched);
      if (file === undefined) return proceed();
      before();
      const result = proceed();
      after(erasureOf(name, file));
      return result;
    };
  return undoAll([
    ...Object.entries(ERASERS).map(([name, filesOf]) =>
      intercept(binding, name, aroundCall(name, filesOf)),
    ),
    intercept(
      jobPrototype('WriteFileJob'),
      'run',
      aroundCall('run', ([path]) => [path]),
    ),
  ]);
}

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
