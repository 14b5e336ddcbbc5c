import { basename, sep } from 'node:path';
import { runInThisContext } from 'node:vm';
import { realFs } from '../platform/fs.js';

/**
 * Evaluates a part without `require`. By the time that a test needs one, it may have stubbed `path`,
 * or put a module mock in front of Node's loader.
 */
function loadDirectly(file: string, require: NodeJS.Require): unknown {
  const filename = __dirname + sep + file;
  const code = realFs.readFileSync(filename, 'utf8');
  const module = { exports: {} };
  runInThisContext(`(function (module, require) {${code}\n})`, { filename })(module, require);
  return module.exports;
}

/** A runner with contexts of its own must load the parts, and so must a bundler that has inlined them. */
const isPossible = runInThisContext('globalThis') === globalThis && basename(__dirname) === 'parts';

export const directLoader = isPossible ? loadDirectly : undefined;
