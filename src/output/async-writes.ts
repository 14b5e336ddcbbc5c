import { undoAll } from '../loggers/helpers.js';
import { textOf } from '../printing/print.js';
import { getOrCreate, hasMethods, isThenable } from '../util/values.js';
import { type HandOver, UNKNOWN_TEXT } from './hand-over.js';
import { nodeBinding, writeJobOf } from './node-binding.js';
import { type Listener, replaceMethod, type Undo } from './replace.js';
import { FS_WRITES, requestIn } from './writes.js';

// Not by import, since a test may have mocked the module.
const fs = process.getBuiltinModule('fs');

type Callback = (...results: never[]) => unknown;

/** Tells of a write that has begun. Returns the function to call when it has ended. */
type Begin = (file: unknown, chunk: unknown) => () => void;

const after = (first: () => void, callback: Callback): Callback =>
  function (this: unknown, ...results) {
    first();
    return callback.apply(this, results);
  };

/** These open the file before they write. `fs.appendFile` calls the first. */
const WHOLE_WRITES = [
  { module: fs, name: 'writeFile', real: fs.writeFile },
  { module: fs.promises, name: 'writeFile', real: fs.promises.writeFile },
  { module: fs.promises, name: 'appendFile', real: fs.promises.appendFile },
];

let isTextKnown = false;

function hookWholeWrite(module: object, name: string, begin: Begin): Undo {
  return replaceMethod(module, name, (args, proceed) => {
    const [file, chunk] = args;
    const callback = args.at(-1);
    if (module === fs && typeof callback !== 'function') return proceed();
    const end = begin(file, chunk);
    isTextKnown = true;
    try {
      if (module !== fs) return (proceed() as Promise<void>).finally(end);
      return proceed(args.with(-1, after(end, callback as Callback)));
    } catch (error) {
      end();
      throw error;
    } finally {
      isTextKnown = false;
    }
  });
}

/** Every write to a descriptor ends here, and is then done by another thread unless it is synchronous. */
function hookDescriptorWrites(binding: object, begin: Begin): Undo[] {
  return Object.entries(FS_WRITES)
    .filter(([name]) => hasMethods(binding, name))
    .map(([name, read]) =>
      replaceMethod(binding, name, ([fd, ...rest], proceed) => {
        const result = proceed();
        const started = (): (() => void) => begin(fd, read(...(rest as never[])));
        const request = requestIn(rest);
        if (request) request.oncomplete = after(started(), request.oncomplete);
        return isThenable(result) ? (result as Promise<number>).finally(started()) : result;
      }),
    );
}

/**
 * A function that was imported by name from `fs/promises` passes no hook until it opens the file.
 * `syncBuiltinESMExports` would mend that, but would also give such imports the test's fake timers.
 */
function hookOpening(binding: object, begin: Begin): Undo[] {
  const { O_WRONLY, O_RDWR } = fs.constants;
  const open = replaceMethod(binding, 'openFileHandle', ([path, flags], proceed) => {
    const opened = proceed() as Promise<unknown>;
    const mayWrite = (Number(flags) & (O_WRONLY | O_RDWR)) !== 0;
    return mayWrite && !isTextKnown ? opened.finally(begin(path, UNKNOWN_TEXT)) : opened;
  });
  const job = writeJobOf(binding);
  if (!job) return [open];
  const run = replaceMethod(job, 'run', ([path], proceed, self: { ondone: Callback }) => {
    const error = proceed();
    if (!error && !isTextKnown) self.ondone = after(begin(path, UNKNOWN_TEXT), self.ondone);
    return error;
  });
  return [open, run];
}

/** Tells of each call of `fs` that writes later. */
export function hookAsyncWrites(emit: Listener<HandOver>): Undo {
  // The calls on one file count as one writer.
  const writers = new Map<string, { calls: number }>();
  const begin: Begin = (file, chunk) => {
    const key = `${chunk === UNKNOWN_TEXT} ${textOf(file)}`;
    const writer = getOrCreate(writers, key, () => ({ calls: 0 }));
    writer.calls++;
    emit({ writer, chunk, waitingFor: () => (writer.calls > 0 ? [file] : []) });
    return () => void (--writer.calls === 0 && writers.delete(key));
  };
  // A test's stub writes nothing, and must stay where the test can read it.
  const unstubbed = WHOLE_WRITES.filter((it) => Reflect.get(it.module, it.name) === it.real);
  const undos = unstubbed.map(({ module, name }) => hookWholeWrite(module, name, begin));
  // Node's permission model forbids the binding.
  if (process.permission) return undoAll(undos);
  const binding = nodeBinding('fs');
  return undoAll([
    ...undos,
    ...hookDescriptorWrites(binding, begin),
    ...hookOpening(binding, begin),
  ]);
}
