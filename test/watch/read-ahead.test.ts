import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { expectLogs, expectNoLogs, watchStream } from 'expect-logs';
import { expect, fails, passes } from '../support/checks';
import { newFolder } from '../support/folders';

/** A child that writes its next part on `write()`, with no turn of our event loop, and then ends. */
function childWriting(...parts) {
  const folder = newFolder();
  const script = `
    const fs = require('fs');
    ${JSON.stringify(parts.map((it) => [...Buffer.from(it)]))}.forEach((bytes, index) => {
      while (!fs.existsSync('go' + index)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      fs.writeSync(1, Buffer.from(bytes));
      fs.writeFileSync('done' + index, '');
    });`;
  const child = spawn(process.execPath, ['-e', script], { cwd: folder, timeout: 30_000 });
  let index = 0;
  const write = () => {
    writeFileSync(join(folder, `go${index}`), '');
    while (!existsSync(join(folder, `done${index}`)));
    index++;
  };
  return { stdout: child.stdout, write, closed: once(child, 'close') };
}

describe("what a check has read from a child's pipe", () => {
  before(function () {
    if (process.platform === 'win32') this.skip();
  });

  it('reaches a listener that is added after the check', () =>
    passes(async () => {
      const { stdout, write, closed } = childWriting('a\n', 'b\n');
      const logs = watchStream(stdout);
      for (const line of ['a', 'b']) {
        write();
        expectLogs(logs).with(line).once().verify();
      }
      expect(String(await once(stdout, 'data'))).to.equal('a\nb\n');
      await closed;
      expect(logs.messages).to.eql(['a', 'b']);
      expect(stdout).not.to.have.own.property('push');
    }));

  it('fails a negative check at once', () =>
    fails('lost', () => {
      const { stdout, write } = childWriting('ERROR lost\n');
      expectNoLogs(watchStream(stdout), 'error').during(write);
    }));

  for (const [reader, read] of Object.entries({
    'a listener': async (stdout) => {
      const chunks = [];
      await once(
        stdout.on('data', (chunk) => chunks.push(Buffer.from(chunk))),
        'end',
      );
      return String(Buffer.concat(chunks));
    },
    'pipe()': (stdout) => text(stdout.pipe(new PassThrough())),
    'for await': async (stdout) => {
      const chunks = [];
      for await (const chunk of stdout) chunks.push(Buffer.from(chunk));
      return String(Buffer.concat(chunks));
    },
  })) {
    for (const encoding of ['never', 'before the check', 'after the check']) {
      it(`reaches ${reader} in order and before the end, with an encoding set ${encoding}`, () =>
        passes(async () => {
          // The first part ends inside a character.
          const bytes = Buffer.from('né\nété\nend\n');
          const { stdout, write } = childWriting(bytes.subarray(0, 5), bytes.subarray(5));
          const logs = watchStream(stdout);
          if (encoding === 'before the check') stdout.setEncoding('utf8');
          write();
          expectLogs(logs).with('né').verify();
          if (encoding === 'after the check') stdout.setEncoding('utf8');
          const all = read(stdout);
          write();
          expect(await all).to.equal(String(bytes));
          expect(logs.messages).to.eql(['né', 'été', 'end']);
        }));
    }
  }

  it('is seen at once while for await reads the stream', () =>
    passes(async () => {
      const { stdout, write } = childWriting('a\n');
      const logs = watchStream(stdout);
      const all = text(stdout);
      await new Promise(setImmediate);
      write();
      expect(logs.messages).to.eql(['a']);
      expect([await all, logs.messages]).to.eql(['a\n', ['a']]);
    }));

  it('is seen at once, and once, by each of two watches', () =>
    passes(async () => {
      const { stdout, write, closed } = childWriting('a\n', 'b\n');
      const watches = [watchStream(stdout), watchStream(stdout)];
      const seen = () => watches.map((it) => it.messages.join());
      write();
      expect(seen()).to.eql(['a', 'a']);
      write();
      await closed;
      expect(seen()).to.eql(['a,b', 'a,b']);
    }));

  it('reaches a listener after the watch has ended', async () => {
    const { stdout, write } = childWriting('a\n');
    passes(() => expectLogs(watchStream(stdout)).with('a').during(write));
    expect(String(await once(stdout, 'data'))).to.equal('a\n');
  });
});
