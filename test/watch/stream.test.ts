import { spawn } from 'node:child_process';
import { once } from 'node:events';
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

describe('watchStream', () => {
  it("reads a real child process's stdout", () =>
    passes(async () => {
      const script = `require('pino')().warn({ id: 7 }, 'né'); setTimeout(() => process.stdout.write('bye'), 20)`;
      const child = spawn(process.execPath, ['-e', script]);
      const logs = watchStream(child.stdout);
      await once(child, 'close');
      expectLogs(logs).exactly([{ level: 'warn', message: 'né', fields: { id: 7 } }, 'bye']);
    }));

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
