import { now } from '../../core/util/time.js';
import { getBuiltinModule } from '../../host/node-process.js';
import { realFs } from './fs.js';
import { sleep } from './sleep.js';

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

function isStale(marker: string): boolean {
  const stats = realFs.statSync(marker, { throwIfNoEntry: false });
  return stats !== undefined && now() - stats.mtimeMs > MARKER_LIFE_MS;
}

/** True for the first worker or test file of this run that asks about `key`. */
export function isFirstInRun(key: string): boolean {
  try {
    const path = markerPath(`${runId()} ${key}`);
    realFs.writeFileSync(path, '', { flag: isStale(path) ? 'w' : 'wx' });
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EEXIST';
  }
}

/** Runs `fn` while no other process holds the lock, which is a folder. */
export function locked<T>(lock: string, fn: () => T): T {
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
    return fn();
  } finally {
    realFs.rmSync(lock, { recursive: true, force: true });
  }
}

/** Changes JSON data that all workers of this run share, one worker at a time, and returns it. */
export function shareInRun<Data>(key: string, change: (data: Data | undefined) => Data): Data {
  const path = markerPath(`${runId()} ${key}`);
  return locked(`${path}.lock`, () => {
    const text = isStale(path) ? '' : readIfThere(path);
    const data = change(text ? JSON.parse(text) : undefined);
    realFs.writeFileSync(path, JSON.stringify(data), { mode: 0o600 });
    return data;
  });
}
