import { Logger } from '@nestjs/common';
import bunyan from 'bunyan';
import { expectLogs, restoreLogger, spyEveryLogger, spyLogger } from 'expect-logs';
import log4js from 'log4js';
import pino from 'pino';
import pino8 from 'pino8';
import winston from 'winston';
import { expect, fails, passes, refuses } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { passesInMocha } from '../support/in-process';
import { sink } from '../support/loggers';

const MODULES = {
  pino: [pino, (stream) => pino({ level: 'fatal' }, stream)],
  'pino 8': [pino8, (stream) => pino8({ level: 'fatal' }, stream)],
  winston: [
    winston,
    (stream) =>
      winston.createLogger({
        level: 'none',
        transports: [new winston.transports.Stream({ stream })],
      }),
  ],
  bunyan: [bunyan, (stream) => bunyan.createLogger({ name: 'app', level: 'fatal', stream })],
};

for (const [name, [module, create]] of Object.entries(MODULES)) {
  describe(`spyEveryLogger(${name})`, () => {
    it('sees earlier and later loggers and their children, below their threshold', () => {
      const earlier = create(sink());
      const child = earlier.child({ id: 1 });
      const before = descriptorsOf(earlier);
      const later = passes(() => {
        const logs = spyEveryLogger(module);
        const later = create(sink());
        child.error('a');
        earlier.warn('b');
        later.debug('c');
        later.child({ id: 2 }).info('d');
        expectLogs(logs).exactly([
          { level: 'error', message: 'a', fields: { id: 1 } },
          { level: 'warn', message: 'b' },
          { level: 'debug', message: 'c' },
          { level: 'info', message: 'd', fields: { id: 2 } },
        ]);
        for (const { callSite } of logs) expect(callSite.file).to.equal(__filename);
        return later;
      });
      expectUntouched(earlier, before, /^(_events|_\w+State|haveNonRawStreams)/);
      expect(later.info.isSinonProxy).to.equal(undefined);
    });

    it('feeds failOn', () =>
      fails('failOn', () => [spyEveryLogger(module), create(sink()).error('a')], {
        failOn: 'warn',
      }));

    for (const first of ['the family', 'the logger']) {
      it(`gives one record for a logger that is spied both ways, ${first} first`, () =>
        passes(() => {
          const logger = create(sink());
          if (first === 'the logger') spyLogger(logger);
          const logs = spyEveryLogger(module);
          spyLogger(logger).error('a');
          for (const source of [logs, logger]) expectLogs(source).exactly(['a']);
          expectLogs().once();
        }));
    }

    it('takes the options of spyLogger, and is restored by its logs', () =>
      passes(() => {
        const stream = sink();
        const logs = spyEveryLogger(module, { passthrough: false });
        const logger = create(stream);
        logs.atLevel('debug', () => logger.error('a'));
        expectLogs(logs).exactly(['a']);
        restoreLogger(logs);
        logger.error('b');
        expect(stream.lines).to.deep.equal([]);
      }));
  });
}

describe('spyEveryLogger', () => {
  it("gives one record for winston's default logger, also through a namespace", async () => {
    const namespace = await import('winston');
    passes(() => {
      spyLogger(namespace, { passthrough: false });
      const logs = spyEveryLogger(namespace);
      namespace.default.error('a');
      winston.error('b');
      for (const source of [logs, namespace]) expectLogs(source).exactly(['a', 'b']);
    });
  });

  it('does as spyLogger does for a module or class that covers its family', () =>
    passes(() => {
      const [ofLog4js, ofNest] = [log4js, Logger].map((it) =>
        spyEveryLogger(it, { passthrough: false }),
      );
      log4js.getLogger('db').warn('a');
      new Logger('Web').warn('b');
      expect([ofLog4js.output, ofNest.output]).to.deep.equal([['WARN:db:a'], ['WARN:Web:b']]);
    }));

  // A new copy of the library, which no earlier test has shown this module.
  it('lets the module stand for its loggers', () =>
    passesInMocha((library) => {
      it('passes', () => {
        library.spyEveryLogger(bunyan);
        bunyan.createLogger({ name: 'app', stream: sink() }).info('a');
        library.expectLogs(bunyan).exactly(['a']);
      });
    }));

  it('refuses one logger, or anything else', () => {
    for (const value of [pino(sink()), {}, undefined]) {
      refuses('takes the module of a logger', () => spyEveryLogger(value));
    }
  });
});
