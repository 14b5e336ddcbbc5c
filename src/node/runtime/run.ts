import { now } from '../../core/util/time.js';
import { getBuiltinModule } from '../../host/node-process.js';
import { realFs } from './fs.js';

const { tmpdir } = getBuiltinModule('node:os');
const { join } = getBuiltinModule('node:path');

// The workers of one test run share no memory, so they leave each other small temporary files.

/** The text of a file, or `''` if there is none. */
export function readIfThere(path: string): string {
  return realFs.existsSync(path) ? realFs.readFileSync(path, 'utf8') : '';
}

/** The same in every process of one run: the runner's pid and, on Linux, when it started. */
export function runId(): string {
  const { MOCHA_WORKER_ID, JEST_WORKER_ID, VITEST_WORKER_ID, TEST_WORKER_INDEX } = process.env;
  const workerId = MOCHA_WORKER_ID ?? JEST_WORKER_ID ?? VITEST_WORKER_ID ?? TEST_WORKER_INDEX;
  const isChild = (process.connected && workerId) || process.env.NODE_TEST_CONTEXT;
  const pid = isChild ? process.ppid : process.pid;
  // The start time is the twentieth field after the command's name, which is in brackets.
  const fields = readIfThere(`/proc/${pid}/stat`)
    .replace(/^.*\) /s, '')
    .split(' ');
  return `${pid} ${fields[19]}`;
}

/** A path in the temporary folder that every process derives from the same key. */
export function markerPath(key: string): string {
  // Loading it is slow, and few runs need a marker.
  const { createHash } = getBuiltinModule('node:crypto');
  return join(tmpdir(), `expect-logs-${createHash('sha256').update(key).digest('hex')}`);
}

/** Outside Linux a run is known by its pid alone, which a much later run may have again. */
const MARKER_LIFE_MS = 60 * 60 * 1000;

/** True for the first worker or test file of this run that asks about `key`. */
export function isFirstInRun(key: string): boolean {
  try {
    const path = markerPath(`${runId()} ${key}`);
    const earlier = realFs.statSync(path, { throwIfNoEntry: false });
    const isStale = earlier !== undefined && now() - earlier.mtimeMs > MARKER_LIFE_MS;
    realFs.writeFileSync(path, '', { flag: isStale ? 'w' : 'wx' });
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EEXIST';
  }
}
