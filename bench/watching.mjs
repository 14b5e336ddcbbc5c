import {
  closeSync,
  createWriteStream,
  mkdtempSync,
  openSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { restoreAll, watchLogFile, watchOutput } from 'expect-logs';
import { compare, ratioRow } from './measure.mjs';

const ROWS = Array.from({ length: 200_000 }, (_, id) => `${id},ann,12.50\n`);

const WORK = {
  'A stream of 200,000 rows': (path) => pipeline(Readable.from(ROWS), createWriteStream(path)),
  '20,000 calls of `writeSync`'(path) {
    const fd = openSync(path, 'w');
    for (const row of ROWS.slice(0, 20_000)) writeSync(fd, row);
    closeSync(fd);
  },
  '1,000 calls of `writeFileSync`'(path) {
    for (const row of ROWS.slice(0, 1000)) writeFileSync(path, row);
  },
};

/** What a watch costs the writes that have nothing to do with it. */
export async function* watching() {
  const [logs, data] = [1, 2].map(() => mkdtempSync(join(tmpdir(), 'expect-logs-bench-')));
  const before = () => void [watchLogFile(join(logs, 'app.log')), watchOutput()];
  try {
    for (const [work, write] of Object.entries(WORK)) {
      const plain = { run: async () => write(join(data, 'rows.csv')), async: true };
      const times = await compare([{ ...plain, before, after: restoreAll }, plain]);
      yield ratioRow(`${work} to another file, during a watch`, times, 'no watch', 1.1);
    }
  } finally {
    for (const folder of [logs, data]) rmSync(folder, { recursive: true });
  }
}
