import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { realFs } from '../node/runtime/fs.js';
import { failProcess, onExit, setFailingExitCode } from '../node/runtime/exit.js';

// Under --parallel, Mocha ignores the exit code of a worker. One that fails after its last test
// makes a file, whose name it inherits from the main process, and that process looks for it at exit.

const VARIABLE = 'EXPECT_LOGS_WORKER_FAILED';

/** Mocha calls this in its main process alone, before it starts any worker. */
export function mochaGlobalSetup(this: unknown): void {
  if (!(this as { isParallelMode?(): boolean }).isParallelMode?.()) return;
  const path = join(tmpdir(), `expect-logs-${crypto.randomUUID()}`);
  process.env[VARIABLE] = path;
  onExit(() => {
    if (realFs.existsSync(path)) setFailingExitCode();
    realFs.rmSync(path, { force: true });
  });
}

export function failMochaProcess(error: unknown): void {
  failProcess(error);
  const path = process.env[VARIABLE];
  if (path && process.env.MOCHA_WORKER_ID) realFs.writeFileSync(path, '');
}
