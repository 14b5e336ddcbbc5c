import assert from 'node:assert';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expectLogs, watchLogFile, withLogSandbox } from 'expect-logs';
import { compare, ratioRow } from './measure.mjs';

export async function* reading() {
  const folder = mkdtempSync(join(tmpdir(), 'expect-logs-bench-'));
  const path = join(folder, 'big.log');
  const lines = [];
  for (let id = 0, size = 0; size < 100e6; id++, size += lines.at(-1).length) {
    const req = { method: 'GET', url: `/orders/${id}`, remoteAddress: '127.0.0.1' };
    const entry = {
      level: 30,
      time: 1.7e12 + id,
      pid: 12,
      hostname: 'web',
      id,
      req,
      msg: 'request completed',
    };
    lines.push(`${JSON.stringify(entry)}\n`);
  }
  const count = lines.length;
  writeFileSync(path, lines.splice(0).join(''));

  const ours = () =>
    withLogSandbox(() => void expectLogs(watchLogFile(path, { from: 'start' })).info.times(count));
  async function readline() {
    const kept = [];
    const reader = createInterface({ input: createReadStream(path) });
    reader.on('line', (line) => kept.push(JSON.parse(line)));
    await once(reader, 'close');
    assert.equal(kept.length, count);
  }
  try {
    const entries = [{ run: ours }, { run: readline, async: true }];
    const times = await compare(entries, { rounds: 5, time: 0, iterations: 1 });
    yield ratioRow('Reading 100 MB of JSON lines', times, '`JSON.parse`', 1.5);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
