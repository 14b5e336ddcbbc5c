import { LogUsageError } from '../core/errors.js';
import { getBuiltinModule } from '../host/node-process.js';
import { realFs } from './runtime/fs.js';
import { locked, markerPath, readIfThere, runId } from './runtime/run.js';

const { dirname, resolve } = getBuiltinModule('node:path');

const started = new Set<string>();

/**
 * Empties the file, unless another process of this run has done so. The result appends a line in
 * one write, so that lines cannot interleave between workers.
 */
export function openRunFile(name: string): (line: string) => void {
  const path = resolve(name);
  const attempt = (write: () => void): void => {
    try {
      write();
    } catch (cause) {
      const reason = (cause as Error).message;
      throw new LogUsageError(`Cannot write the log file ${path}: ${reason}`, { cause });
    }
  };
  if (!started.has(path)) attempt(() => start(path));
  started.add(path);
  return (line) => attempt(() => realFs.appendFileSync(path, `${line}\n`));
}

function start(path: string): void {
  realFs.mkdirSync(dirname(path), { recursive: true });
  const marker = markerPath(path);
  locked(`${marker}.lock`, () => {
    const run = runId();
    realFs.writeFileSync(path, '', { flag: readIfThere(marker) === run ? 'a' : 'w' });
    realFs.writeFileSync(marker, run);
  });
}
