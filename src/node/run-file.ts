import { LogUsageError } from '../core/errors.js';
import { getBuiltinModule } from '../host/node-process.js';
import { realFs } from './runtime/fs.js';
import { markerPath, readIfThere, runId } from './runtime/run.js';
import { sleep } from './runtime/sleep.js';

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

function locked(lock: string, fn: () => void): void {
  // After two seconds, the lock was left by a process that died.
  for (let tries = 0; tries < 400; tries++) {
    try {
      realFs.mkdirSync(lock);
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      sleep(5);
    }
  }
  try {
    fn();
  } finally {
    realFs.rmSync(lock, { recursive: true, force: true });
  }
}
