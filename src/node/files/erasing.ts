import { intercept, type Interceptor } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { traceAbove } from '../../core/util/stack.js';
import { getBuiltinModule } from '../../host/node-process.js';
import { bindingOf, jobPrototype } from '../runtime/binding.js';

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

/** A call that is about to erase these files. Each watch adds what it wants done afterwards. */
interface ErasingCall {
  readonly name: string;
  readonly files: readonly unknown[];
  readonly afterwards: (() => void)[];
}

/** Calls `before` and `after` around each call that may erase a path or descriptor that is watched. */
export function aroundErasing(
  isWatched: (file: unknown) => boolean,
  before: () => void,
  after: (erasure: Erasure) => void,
): Undo {
  return listen(hookErasers, hookErasers, ({ name, files, afterwards }: ErasingCall) => {
    const file = files.find(isWatched);
    if (file === undefined) return false;
    before();
    afterwards.push(() => after(erasureOf(name, file)));
    return false;
  });
}

function hookErasers(emit: Listener<ErasingCall>): Undo {
  const binding = bindingOf('fs') ?? {};
  const aroundCall =
    (name: string, filesOf: (args: unknown[]) => unknown[]): Interceptor =>
    (args, proceed) => {
      const call: ErasingCall = { name, files: filesOf(args), afterwards: [] };
      if (call.files.length > 0) emit(call);
      const result = proceed();
      for (const after of call.afterwards) after();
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
