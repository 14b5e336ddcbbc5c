import { intercept, type Interceptor } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { type Undo, undoAll, whileOverridden } from '../../core/util/patch.js';
import { hasMethods } from '../../core/util/values.js';
import { getBuiltinModule, isNode, realProcess } from '../../host/node-process.js';

// A binding is the native side of one of Node's modules. Every function of `fs` ends there, also one
// that a program took from the module earlier, and no public API tells of its calls.

const found = new Map<string, object | undefined>();

/** Undefined under Node's permission model, and in other runtimes. */
export function bindingOf(name: 'fs' | 'spawn_sync'): object | undefined {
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

/** Why hooks on the `fs` binding can do nothing here, if that is so. */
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

function hookSpawns(emit: Listener<unknown>): Undo {
  const spawners = [
    getBuiltinModule('child_process').ChildProcess.prototype,
    bindingOf('spawn_sync'),
  ];
  const around: Interceptor = ([options], proceed) => {
    emit(Object(options).stdio);
    return proceed();
  };
  return undoAll(spawners.map((it) => it && intercept(it, 'spawn', around)));
}

/** Tells of each child process just before it starts, with the `stdio` that it is given. */
export const onSpawn = (listener: (stdio: unknown) => void): Undo =>
  listen(hookSpawns, hookSpawns, (stdio: unknown) => {
    listener(stdio);
    return false;
  });

/** From Node 26, an asynchronous `readFile` or `writeFile` opens, works and closes in one job. */
export const jobPrototype = (name: 'ReadFileJob' | 'WriteFileJob'): object =>
  Reflect.get(bindingOf('fs') ?? {}, name)?.prototype ?? {};
