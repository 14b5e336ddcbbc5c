import { undoAll } from '../loggers/helpers.js';
import { hasMethods } from '../records/values.js';
import { nodeBinding } from './node-binding.js';
import { listen, type Listener, replaceMethod, type Undo } from './replace.js';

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
      replaceMethod(binding, name, (args, proceed) => {
        if (!mayErase(args)) return proceed();
        emit(undefined);
        const result = proceed();
        const [path] = args;
        emit(name === 'writeFileUtf8' && typeof path === 'string' ? path : undefined);
        return result;
      }),
    );
  // A child may erase it too.
  const { ChildProcess } = process.getBuiltinModule('child_process');
  const spawners = [ChildProcess.prototype, nodeBinding('spawn_sync')].map((spawner) =>
    replaceMethod(spawner, 'spawn', (_, proceed) => {
      emit(undefined);
      return proceed();
    }),
  );
  return undoAll([...undos, ...spawners]);
}

/** Calls back just before and just after this process empties, replaces or removes any file, and before it starts another. */
export function aroundErasing(callback: (rewritten: Rewritten) => void): Undo {
  return listen(install, install, (rewritten: Rewritten) => {
    callback(rewritten);
    return false;
  });
}
