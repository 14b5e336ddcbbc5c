import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs the server in a child process for one `describe`, with `$LOG_PATH` set for both. */
export function useServer(): { url: string } {
  const server = { url: '' };
  let folder: string;
  let child: ChildProcess;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'sign-in-'));
    process.env.LOG_PATH = join(folder, 'server.log');
    child = fork(join(__dirname, 'server.mjs'));
    const [port] = await once(child, 'message');
    server.url = `http://127.0.0.1:${port}`;
  });

  after(async () => {
    child.kill();
    await once(child, 'exit');
    delete process.env.LOG_PATH;
    rmSync(folder, { recursive: true });
  });

  return server;
}
