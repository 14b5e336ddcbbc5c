import { runInThisContext } from 'node:vm';

/** Under Jest, `process` is a copy whose listeners and exit code mean nothing to Node. */
export const realProcess: NodeJS.Process = runInThisContext('process');

/** Under Jest the tests have an `Error` of their own, which Node does not take for one. */
export const RealError: ErrorConstructor = runInThisContext('Error');

/** One of Node's modules, whatever the test has mocked. */
export const getBuiltinModule: NodeJS.Process['getBuiltinModule'] = (name: string) =>
  realProcess.getBuiltinModule(name);

/** Whether something has loaded this module of Node's. Other runtimes do not say. */
export function isBuiltinLoaded(name: string): boolean {
  const loaded: string[] = Reflect.get(realProcess, 'moduleLoadList') ?? [];
  return loaded.includes(`NativeModule ${name}`);
}

const { getActiveResourcesInfo } = realProcess;

/** Whether this process has begun an operation on any file that has not ended. */
export function hasPendingFileWork(): boolean {
  return getActiveResourcesInfo().some((name) => /^(FSReq|FileHandle|CloseReq)/.test(name));
}
