import { syncBuiltinESMExports } from 'node:module';
import { undoAll } from '../loggers/helpers.js';
import { hasMethods, isThenable } from '../records/values.js';
import type { HandOver } from './hand-over.js';
import { nodeBinding } from './node-binding.js';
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

function hookWholeWrite(module: object, name: string, begin: Begin): Undo {
  return replaceMethod(module, name, (args, proceed) => {
    const [file, chunk] = args;
    if (module !== fs) return (proceed() as Promise<void>).finally(begin(file, chunk));
    const callback = args.at(-1);
    if (typeof callback !== 'function') return proceed();
    const end = begin(file, chunk);
    try {
      return proceed(args.with(-1, after(end, callback as Callback)));
    } catch (error) {
      end();
      throw error;
    }
  });
}

/** Every write to a descriptor ends here, and is then done by another thread unless it is synchronous. */
function hookBinding(begin: Begin): Undo[] {
  // Node's permission model forbids the binding.
  if (process.permission) return [];
  const binding = nodeBinding('fs');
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

/** Tells of each call of `fs` that writes later. */
export function hookAsyncWrites(emit: Listener<HandOver>): Undo {
  const begin: Begin = (file, chunk) => {
    const waiting = [file];
    emit({ writer: waiting, chunk, waitingFor: () => waiting });
    return () => void waiting.pop();
  };
  // A test's stub writes nothing, and must stay where the test can read it.
  const unstubbed = WHOLE_WRITES.filter((it) => Reflect.get(it.module, it.name) === it.real);
  const undos = unstubbed.map(({ module, name }) => hookWholeWrite(module, name, begin));
  syncBuiltinESMExports();
  return undoAll([syncBuiltinESMExports, ...undos, ...hookBinding(begin)]);
}
