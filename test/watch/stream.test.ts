import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import {
  assertLogged,
  expectLogs,
  expectNoLogs,
  logsOf,
  logStream,
  watchStream,
} from 'expect-logs';
import pino from 'pino';
import winston from 'winston';
import { expect, fails, passes, refuses, wait } from '../support/checks';
import { newFolder } from '../support/folders';

describe('watchStream', () => {
  it("reads a real child process's stdout", () =>
    passes(async () => {
      const script = `require('pino')().warn({ id: 7 }, 'né'); setTimeout(() => process.stdout.write('bye'), 20)`;
      const child = spawn(process.execPath, ['-e', script]);
      const logs = watchStream(child.stdout);
      await once(child, 'close');
      expectLogs(logs).exactly([{ level: 'warn', message: 'né', fields: { id: 7 } }, 'bye']);
    }));

  /** A child that writes each line when it is told to, with no turn of our event loop between. */
  function withChild(lines, body) {
    const folder = newFolder();
    const script = `
      const fs = require('fs');
      ${JSON.stringify(lines)}.forEach((line, index) => {
        while (!fs.existsSync('go' + index)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
        fs.writeSync(1, line + '\\n');
        fs.writeFileSync('done' + index, '');
      });`;
    const child = spawn(process.execPath, ['-e', script], { cwd: folder, timeout: 30_000 });
    const write = (index) => {
      writeFileSync(join(folder, `go${index}`), '');
      while (!existsSync(join(folder, `done${index}`)));
    };
    return body(child.stdout, write, once(child, 'close'));
  }

  it('sees a line that is still in the pipe', () =>
    fails('lost', () =>
      withChild(['INFO a', 'ERROR lost'], (stdout, write) => {
        const logs = watchStream(stdout);
        expectNoLogs(logs, 'warn').during(() => write(0));
        expectNoLogs(logs, 'warn').during(() => write(1));
      }),
    ));

  it('keeps the order for other listeners when one of them runs a check', () =>
    passes(() =>
      withChild(['a', 'b'], async (stdout, write, closed) => {
        let heard = '';
        const logs = watchStream(stdout.once('data', () => [write(1), logs.messages]));
        stdout.on('data', (chunk) => (heard += chunk));
        write(0);
        await closed;
        expect([heard, logs.messages]).to.eql(['a\nb\n', ['a', 'b']]);
      }),
    ));

  it('takes nothing from a pipe that was given to another child', () =>
    passes(() =>
      withChild(['a'], async (stdout, write) => {
        const logs = watchStream(stdout);
        await once(stdout, 'resume');
        const next = spawn('cat', { stdio: [stdout, 'pipe', 'ignore'] });
        expect(logs.messages).to.eql([]);
        write(0);
        await expectLogs(watchStream(next.stdout)).with('a').eventually({ timeout: 20_000 });
        stdout.destroy();
      }),
    ));

  it('refuses a negative check while a paused stream has unread text', () => {
    const paused = (check) => () =>
      withChild(['ERROR lost'], (stdout, write) => {
        const logs = watchStream(stdout);
        stdout.pause();
        expectNoLogs(logs).during(() => {});
        write(0);
        check(logs, stdout);
      });
    refuses(
      'The stream is paused',
      paused((logs) => expectNoLogs(logs)),
    );
    refuses(
      'failOn cannot see every line. The stream is paused',
      paused(() => {}),
      { failOn: 'error' },
    );
    passes(paused((logs, stdout) => [stdout.resume(), expectLogs(logs).error.once()]));
  });

  it('sees what is buffered at once, shares it with other listeners, and leaves none', () => {
    const stream = new PassThrough({ encoding: 'utf8' });
    const heard = [];
    passes(() => {
      const logs = watchStream(stream.on('data', (text) => heard.push(text)));
      expect(() => stream.write('a\n')).to.log('a', logs);
    });
    expect(heard).to.deep.equal(['a\n']);
    expect(['data', 'error'].map((event) => stream.listenerCount(event))).to.deep.equal([1, 0]);
  });

  it('reports an error with its cause', async () => {
    const cause = new Error('pipe broke');
    const error = await refuses('The stream failed with Error: pipe broke', async () => {
      const stream = new PassThrough();
      expectNoLogs(watchStream(stream));
      stream.destroy(cause);
      await wait();
    });
    expect(error.cause).to.equal(cause);
  });

  it('refuses what could give no lines', async () => {
    refuses("stdio: 'pipe'", () => watchStream(null));
    refuses('has ended', () => watchStream(new PassThrough().destroy()));
    await refuses('only text and bytes', async () => [
      expectNoLogs(watchStream(Readable.from([{}]))),
      await wait(),
    ]);
  });
});

describe('logStream', () => {
  it('shows what was really written', () =>
    passes(() => {
      const stream = logStream();
      pino({ redact: ['password'] }, stream).info({ password: 'secret' }, 'hi');
      winston.createLogger({ transports: [new winston.transports.Stream({ stream })] }).warn('ho');
      expect(assertLogged(stream, 'info', 'hi').fields.password).to.equal('[Redacted]');
      expect(stream).to.have.logged({ level: 'warn', message: 'ho' });
      expect(logsOf(stream).text).to.include('"password":"[Redacted]"').and.not.include('secret');
    }));

  it('counts for failOn', () =>
    fails("failOn is 'warn'", () => logStream().write('warn: a'), { failOn: 'warn' }));
});
