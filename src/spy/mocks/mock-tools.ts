import { realProcess } from '../../platform/process.js';
import { findActivity, runAs } from '../../records/activity.js';
import { type ManagedSource, openSources } from '../../sandbox/managed-source.js';
import { isObject, isReference, valueAt } from '../../util/values.js';
import { wrapFunction } from '../../util/wrap-function.js';
import { type Method, patchOf, removeLeftovers } from '../patch.js';

// Nothing tells an object that one of its methods is replaced, and a mock can be on and off again
// between two checks. So the functions with which mock tools do that are wrapped, to tell the spy.

interface MockFunction extends Method {
  mock?: { callCount?(): number; calls?: unknown[] };
  isSinonProxy?: boolean;
  callCount?: number;
}

/** How often a mock function of Sinon, Jest, Vitest or Node was called. Undefined if it is none. */
export function callCountOf(fn: unknown): number | undefined {
  if (typeof fn !== 'function' || (patchOf(fn) && !patchOf(fn)?.coversMock)) return undefined;
  // Node's mock is a proxy that has every other property of the function that it replaced.
  const { mock } = fn as MockFunction;
  if (isObject(mock)) return mock.callCount?.() ?? mock.calls?.length;
  return valueAt(fn, 'isSinonProxy') ? (fn as MockFunction).callCount : undefined;
}

export function isMockFunction(fn: unknown): boolean {
  // What `sinon.mock` puts in a method's place keeps no count, and has only `restore`.
  const restore = typeof fn === 'function' && valueAt(fn, 'restore');
  return callCountOf(fn) !== undefined || (typeof restore === 'function' && 'sinon' in restore);
}

/** A source that wants to hear of mocks. */
export interface MockListener {
  beforeMock(object: object, key: PropertyKey): void;
  /** Looks for methods that have been replaced. */
  sync(): void;
}

const listeners = (): MockListener[] =>
  openSources().filter((source): source is ManagedSource & MockListener => 'beforeMock' in source);

const wrappers = new WeakSet<object>();

function wrapMethods(
  tool: object,
  names: readonly PropertyKey[],
  around: Parameters<typeof wrapFunction>[1],
): void {
  for (const name of names) {
    const method: unknown = Reflect.get(tool, name);
    if (typeof method !== 'function' || wrappers.has(method)) continue;
    const wrapper = wrapFunction(method as Method, around);
    wrappers.add(wrapper);
    Reflect.set(tool, name, wrapper);
  }
}

function changeMocks(call: () => unknown): unknown {
  // What was replaced by other means until now must not be taken for this tool's doing.
  for (const listener of listeners()) listener.sync();
  return runAs({ kind: 'changingMocks' }, () => {
    try {
      return call();
    } finally {
      removeLeftovers();
      for (const listener of listeners()) listener.sync();
    }
  });
}

/** For a function that is called as `(object, key, ...)`, or with the object alone for all keys. */
function addMock(call: () => unknown, [object, key]: unknown[]): unknown {
  // The spy makes its own stubs with Sinon too.
  if (!isReference(object) || findActivity('reporting')) return call();
  const keys = key === undefined ? Object.getOwnPropertyNames(object) : [key as PropertyKey];
  for (const listener of listeners()) for (const it of keys) listener.beforeMock(object, it);
  const mock = changeMocks(call);
  // A test may compare what it gets with the method, which is now our function in front of that.
  const front = key === undefined ? undefined : patchOf(valueAt(object, key as PropertyKey));
  return front?.coversMock && front.original(object) === mock ? front.fn : mock;
}

/** A mock that is restored by itself puts back whatever it found, which may be a finished patch. */
export function watchRestoreOf(fn: unknown): void {
  if (!isMockFunction(fn)) return;
  const { mock } = fn as MockFunction;
  if (mock?.callCount) wrapMethods(mock, ['restore'], changeMocks);
  else wrapMethods(fn as object, mock ? ['mockRestore', Symbol.dispose] : ['restore'], changeMocks);
}

/** Takes Vitest's `vi`, or the prototype of jest-mock's `ModuleMocker`. The result undoes it. */
export function watchSpyOn(tool: { spyOn?: unknown; restoreAllMocks?: unknown }): () => void {
  const { spyOn, restoreAllMocks } = tool;
  wrapMethods(tool, ['spyOn'], addMock);
  wrapMethods(tool, ['restoreAllMocks'], changeMocks);
  return () => void Object.assign(tool, { spyOn, restoreAllMocks });
}

/** Takes Sinon itself, or one of its sandboxes. */
export function watchSinon(sinon: object): void {
  wrapMethods(sinon, ['stub', 'spy', 'replace'], addMock);
  wrapMethods(sinon, ['restore'], changeMocks);
  wrapMethods(sinon, ['mock'], (call, [object]) => {
    const mock = call() as object;
    wrapMethods(mock, ['expects'], (expects, [key]) => addMock(expects, [object, key]));
    wrapMethods(mock, ['restore'], changeMocks);
    return mock;
  });
  wrapMethods(sinon, ['createSandbox'], (call) => {
    const sandbox = call() as object;
    watchSinon(sandbox);
    return sandbox;
  });
}

let isNodeWatched = false;

/** Loading `node:test` is slow, so its mocks are watched only once something else has loaded it. */
export function watchNodeMocks(): void {
  const loaded: string[] = Reflect.get(realProcess, 'moduleLoadList') ?? [];
  if (isNodeWatched || !loaded.includes('NativeModule test')) return;
  isNodeWatched = true;
  const tracker: object = Object.getPrototypeOf(realProcess.getBuiltinModule('node:test').mock);
  wrapMethods(tracker, ['method'], addMock);
  wrapMethods(tracker, ['restoreAll'], changeMocks);
}
