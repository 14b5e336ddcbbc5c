import { once } from 'node:events';
import { join } from 'node:path';
import { assertLogged, expectLogs, expectNoLogs, watchLogFile } from 'expect-logs';
import pino from 'pino';
import pino8 from 'pino8';
import sinon from 'sinon';
import { expect, fails, passes, refuses } from '../support/checks';
import { newFile } from '../support/folders';

const SLOW = join(__dirname, '../support/slow-transport.cjs');

describe('a pino transport', () => {
  const transports = [];
  afterEach(async () => {
    sinon.restore();
    for (const transport of transports.splice(0)) {
      if (!transport.ready) await once(transport, 'ready');
      transport.end();
    }
  });

  function open(startMs, library = pino) {
    const destination = newFile();
    const transport = library.transport({ target: SLOW, options: { startMs, destination } });
    transports.push(transport);
    return { logs: watchLogFile(destination), logger: library(transport), transport };
  }

  for (const [name, library] of Object.entries({ pino, pino8 })) {
    it(`is waited for past a second while it starts, in ${name}`, () =>
      fails(/ERROR +lost/, async () => {
        const { logs, logger } = open(1200, library);
        expectNoLogs(logs, 'error');
        logger.error('lost');
      }));

    it(`gives its line to a synchronous check, in ${name}`, () => {
      passes(() => {
        const { logs, logger } = open(0, library);
        expectLogs(logs).exactly(['first', 'second']);
        logger.error('first');
        assertLogged(logs, 'error', 'first');
        logger.error('second');
      });
    });
  }

  for (const [name, library] of Object.entries({ pino, pino8 })) {
    it(`gets its true verdict once a fake clock has held it up, in ${name}`, async () => {
      const logging = (level) => async () => {
        const { logs, logger, transport } = open(0, library);
        await once(transport, 'ready');
        const clock = sinon.useFakeTimers({ toFake: ['setImmediate', 'setTimeout'] });
        logger[level]('held up');
        clock.restore();
        expectNoLogs(logs, 'error');
      };
      await passes(logging('info'));
      await fails(/ERROR +held up/, logging('error'));
    });
  }

  it('does not make a synchronous check pass that is wrong', () => {
    fails("says 'saved'", () => {
      const { logs, logger } = open(0);
      logger.info('saved');
      assertLogged(logs, 'info', 'saves');
    });
  });

  it('does not block a check that holds', () => {
    passes(() => {
      const { logs, logger, transport } = open(0);
      const flushSync = sinon.spy(transport, 'flushSync');
      logger.info('saved');
      expectNoLogs(logs, 'warn').verify();
      expect(flushSync).not.to.have.been.called;
    });
  });

  it('makes a negative check a usage error if it has not started when the wait ends', () =>
    refuses('This check cannot see every line. A pino transport had not written', async () => {
      const { logs, logger } = open(5500);
      expectNoLogs(logs, 'error');
      logger.error('lost');
    }));

  it('is not flushed once the program has ended it', () =>
    passes(async () => {
      const { logs, logger, transport } = open(0);
      await once(transport, 'ready');
      const flush = sinon.spy(transport, 'flush');
      const check = expectLogs(logs).exactly(['last']);
      await check.during(async () => {
        logger.info('last');
        transport.end();
      });
      transports.pop();
      expect(flush).not.to.have.been.called;
    }));

  it('holds nothing once it has failed', () =>
    passes(async () => {
      const logs = watchLogFile(newFile());
      const transport = pino.transport({ target: SLOW, options: { destination: __dirname } });
      transport.on('error', () => {});
      expectNoLogs(logs);
      pino(transport).error('nowhere');
    }));
});
