import type { Context, Script } from 'node:vm';

// Jest compiles each module anew for every test file, which would be most of the time that we cost.
// So the bundle is compiled once for the process, and only evaluated in each file's context.

// These are the real modules, whatever the test file has mocked.
const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');
const vm = process.getBuiltinModule('node:vm');

/** Jest does not hand out its context, but Node gives it to a global's getter as `this`. */
function findContext(): Context | undefined {
  const key = Symbol('context');
  const receivers: object[] = [];
  Object.defineProperty(globalThis, key, {
    configurable: true,
    get(this: object) {
      receivers.push(this);
    },
  });
  Reflect.get(globalThis, key);
  Reflect.deleteProperty(globalThis, key);
  return receivers.find(vm.isContext);
}

/** Undefined if an earlier set-up file has mocked the file system. */
function compile(filename: string): Script | undefined {
  try {
    const code = fs.readFileSync(filename, 'utf8');
    // A stub may give any text.
    if (!code.startsWith('"use strict"')) return undefined;
    return new vm.Script(`(function (module, require) {${code}\n})`, { filename });
  } catch {
    return undefined;
  }
}

/** Evaluates the bundle and gives its exports. Undefined leaves it to Jest's `require`. */
export function loadFromSharedScript(): unknown {
  const context = findContext();
  if (!context) return undefined;
  const filename = path.join(__dirname, 'library.js');
  const realProcess: Record<symbol, Script | undefined> = vm.runInThisContext('process');
  const key = Symbol.for(`expect-logs.script of ${filename}`);
  const script = realProcess[key] ?? compile(filename);
  if (!script) return undefined;
  Object.defineProperty(realProcess, key, { value: script });
  const module = { exports: {} };
  script.runInContext(context)(module, require);
  return module.exports;
}
