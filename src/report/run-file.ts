import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { LogUsageError } from '../errors.js';
import { realFs } from '../platform/fs.js';
import { realProcess } from '../platform/process.js';
import { sleep } from '../platform/timers.js';

const started = new Set<string>();

/** Appends to the run's log file. Whole lines in one write cannot interleave between workers. */
export type Append = (line: string) => void;

/** Empties the file, unless another process of this run has done so. */
export function openRunFile(name: string): Append {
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
  // Loading it is slow, and few runs write a file.
  const { createHash } = realProcess.getBuiltinModule('node:crypto');
  const marker = join(tmpdir(), `expect-logs-${createHash('sha256').update(path).digest('hex')}`);
  locked(`${marker}.lock`, () => {
    const run = runId();
    realFs.writeFileSync(path, '', { flag: readOr(marker) === run ? 'a' : 'w' });
    realFs.writeFileSync(marker, run);
  });
}

/** The same in every process of one run: the runner's pid and, on Linux, when it started. */
function runId(): string {
  const { MOCHA_WORKER_ID, JEST_WORKER_ID, VITEST_WORKER_ID, NODE_TEST_CONTEXT } = process.env;
  const forked = process.connected && (MOCHA_WORKER_ID ?? JEST_WORKER_ID ?? VITEST_WORKER_ID);
  const pid = forked || NODE_TEST_CONTEXT ? process.ppid : process.pid;
  // The start time is the twentieth field after the command's name, which is in brackets.
  const fields = readOr(`/proc/${pid}/stat`)
    .replace(/^.*\) /s, '')
    .split(' ');
  return `${pid} ${fields[19]}`;
}

function readOr(path: string): string {
  return realFs.existsSync(path) ? realFs.readFileSync(path, 'utf8') : '';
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
