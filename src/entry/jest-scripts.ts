import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Context, isContext, runInThisContext, Script } from 'node:vm';

// Jest compiles each module anew for every test file, which took most of the time that we cost.
// So our parts are compiled once for the process, and only evaluated in each file's context.

/** Evaluates one of our parts and gives its exports. Undefined leaves it to `require`. */
export type PartLoader = (file: string, require: NodeJS.Require) => unknown;

const PARAMETERS = 'module, exports, require, __filename, __dirname';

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
  return receivers.find(isContext);
}

/** All are read now, since a test may mock the file system before it needs one. */
function compileParts(folder: string): Map<string, Script> {
  // A map of this file's context would keep all of that alive.
  const scripts: Map<string, Script> = runInThisContext('new Map()');
  try {
    for (const name of readdirSync(folder).filter((it) => it.endsWith('.js'))) {
      const filename = join(folder, name);
      const code = readFileSync(filename, 'utf8');
      // A stub may give any text, and each part begins with this.
      if (!code.startsWith("'use strict'")) continue;
      scripts.set(filename, new Script(`(function (${PARAMETERS}) {${code}\n})`, { filename }));
    }
  } catch {
    // It is mocked already, so Jest must load the parts.
  }
  return scripts;
}

export function sharedScriptLoader(folder: string): PartLoader {
  const context = findContext();
  const realProcess: Record<symbol, Map<string, Script>> = runInThisContext('process');
  const key = Symbol.for(`expect-logs.scripts in ${folder}`);
  if (context && !(key in realProcess))
    Object.defineProperty(realProcess, key, { value: compileParts(folder) });

  return (file, require) => {
    const filename = join(folder, file);
    const script = realProcess[key]?.get(filename);
    if (!context || !script) return undefined;
    const module = { exports: {} };
    script.runInContext(context)(module, module.exports, require, filename, dirname(filename));
    return module.exports;
  };
}
