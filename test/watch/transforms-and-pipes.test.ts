import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Transform } from 'node:stream';
import {
  expectLogs,
  expectNoLogs,
  logStream,
  watchOutput,
  watchStream,
  withLogSandbox,
} from 'expect-logs';
import { expect, passes, refuses, wait } from '../support/checks';
import { newFolder } from '../support/folders';

const slowTransform = () =>
  new Transform({ transform: (chunk, _, done) => void setTimeout(done, 20, null, chunk) });

describe('a transform that holds a line', () => {
  it('is waited for beside one that is idle', () =>
    passes(async () => {
      const [stream, slow] = [logStream(), slowTransform()];
      for (const upstream of [new PassThrough(), slow]) upstream.pipe(stream);
      slow.write('a\n');
      expectLogs(stream).once();
    }));

  it('is waited for when it is piped into a watched stream', () =>
    passes(async () => {
      const [stream, slow] = [new PassThrough(), slowTransform()];
      expectLogs(watchStream(stream)).once();
      slow.pipe(stream);
      slow.write('a\n');
    }));

  for (const [what, prepare] of Object.entries({
    'has nothing': () => {},
    'was destroyed': (stream) => [stream.write('a'), stream.destroy()],
  })) {
    it(`holds up no check if it ${what}`, async () => {
      let turns = 0;
      let next;
      const count = () => void [turns++, (next = setImmediate(count))];
      await passes(async () => {
        const stream = new Transform({ transform() {} });
        expectNoLogs(watchStream(stream));
        prepare(stream);
        count();
      });
      clearImmediate(next);
      expect(turns).to.be.below(500);
    });
  }
});

describe("a child's pipe", () => {
  it('is read at once, also after Node has delivered a chunk from it', async function () {
    if (process.platform === 'win32') this.skip();
    const marker = join(newFolder(), 'written');
    const script = `const fs = require('fs');
      fs.writeSync(1, 'first\\n');
      process.stdin.once('data', () => [fs.writeSync(1, 'second\\n'), fs.writeFileSync(process.argv[1], '')]);`;
    const child = spawn(process.execPath, ['-e', script, marker]);
    await passes(async () => {
      const output = watchStream(child.stdout);
      await once(child.stdout, 'data');
      await wait(1);
      child.stdin.write('go');
      // The event loop must not turn meanwhile, or Node would deliver the line itself.
      for (let tries = 0; tries < 2000 && !existsSync(marker); tries++)
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      expect(output.messages).to.deep.equal(['first', 'second']);
    }).finally(() => child.stdin.end());
  });
});

describe("a child that is started synchronously, while the process's output is watched,", () => {
  const spawnWith = (stdio) => spawnSync(process.execPath, ['-e', ''], { stdio });

  it('is no gap for a concurrent sandbox', () =>
    Promise.all([
      withLogSandbox(async () => [
        expectNoLogs(watchOutput(undefined, { only: 'stderr' })),
        await wait(1),
      ]),
      withLogSandbox(async () => void spawnWith('inherit')),
    ]));

  it('is a gap on the stream that it inherits alone', () => {
    const body = (only) => () => {
      expectNoLogs(watchOutput(undefined, { only }));
      spawnWith(['ignore', 'inherit', 'pipe']);
    };
    refuses('A child process shares', body('stdout'));
    passes(body('stderr'));
  });
});
