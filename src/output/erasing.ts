import { intercept } from '../util/intercept.js';
import { listen, type Listener } from '../util/listen.js';
import { type Undo, undoAll } from '../util/patch.js';
import { hasMethods } from '../util/values.js';
import { nodeBinding, writeJobOf } from './node-binding.js';

// Not by import, since a test may have mocked the module.
const { O_TRUNC } = process.getBuiltinModule('fs').constants;

const always = (): boolean => true;
const truncates = (flags: unknown): boolean => (Number(flags) & O_TRUNC) !== 0;

/** The functions of the `fs` binding that can erase what a file holds, and whether a call may. */
const ERASERS: Record<string, (args: unknown[]) => boolean> = {
  open: ([, flags]) => truncates(flags),
  openFileHandle: ([, flags]) => truncates(flags),
  writeFileUtf8: ([, , flags]) => truncates(flags),
  ftruncate: always,
  copyFile: always,
  rename: always,
  unlink: always,
  rmSync: always,
};

/** Set if the file at this path was emptied and filled in one step, with no reading between. */
type Rewritten = string | undefined;

function install(emit: Listener<Rewritten>): Undo {
  // Node's permission model forbids the binding.
  if (process.permission) return () => {};
  const binding = nodeBinding('fs');
  const undos = Object.entries(ERASERS)
    .filter(([name]) => hasMethods(binding, name))
    .map(([name, mayErase]) =>
      intercept(binding, name, (args, proceed) => {
        if (!mayErase(args)) return proceed();
        emit(undefined);
        const result = proceed();
        const [path] = args;
        emit(name === 'writeFileUtf8' && typeof path === 'string' ? path : undefined);
        return result;
      }),
    );
  // For work that goes on elsewhere, so that there is nothing new to read after the call.
  const emitBefore = (target: object, method: string): Undo =>
    intercept(target, method, (_, proceed) => {
      emit(undefined);
      return proceed();
    });
  const { ChildProcess } = process.getBuiltinModule('child_process');
  const job = writeJobOf(binding);
  return undoAll([
    ...undos,
    job && emitBefore(job, 'run'),
    emitBefore(ChildProcess.prototype, 'spawn'),
    emitBefore(nodeBinding('spawn_sync'), 'spawn'),
  ]);
}

/** Calls back just before and just after this process empties, replaces or removes any file, and before it starts another. */
export function aroundErasing(callback: (rewritten: Rewritten) => void): Undo {
  return listen(install, install, (rewritten: Rewritten) => {
    callback(rewritten);
    return false;
  });
}
