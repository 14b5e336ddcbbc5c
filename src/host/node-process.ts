const { runInThisContext } = process.getBuiltinModule('node:vm');

/** Under Jest, `process` is a copy whose listeners and exit code mean nothing to Node. */
export const realProcess: NodeJS.Process = runInThisContext('process');

export const isInJest = process !== realProcess;

/** Under Jest the tests have an `Error` of their own, which Node does not take for one. */
export const RealError: ErrorConstructor = runInThisContext('Error');

/** One of Node's modules, whatever the test has mocked. Unlike `require`, it works in any bundle. */
export const getBuiltinModule: NodeJS.Process['getBuiltinModule'] = (name: string) =>
  realProcess.getBuiltinModule(name);

/** Whether something has loaded this module of Node's. Other runtimes do not say. */
export function isBuiltinLoaded(name: string): boolean {
  const loaded: string[] = Reflect.get(realProcess, 'moduleLoadList') ?? [];
  return loaded.includes(`NativeModule ${name}`);
}

/** Bun and Deno have Node's modules, but not all that lies behind them. */
export const isNode = !realProcess.versions.bun && !realProcess.versions.deno;
