import { getBuiltinModule } from '../host/node-process.js';
import { onExit, setFailingExitCode } from './runtime/exit.js';
import { realFs } from './runtime/fs.js';

const { tmpdir } = getBuiltinModule('node:os');
const { join } = getBuiltinModule('node:path');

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

export function failMochaWorker(): void {
  const path = process.env[VARIABLE];
  if (path && process.env.MOCHA_WORKER_ID) realFs.writeFileSync(path, '');
}
