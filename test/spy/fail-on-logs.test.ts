import {
  expectLogs,
  failOnLogs,
  logsOf,
  logStream,
  restoreLogger,
  spyEveryLogger,
  spyLogger,
} from 'expect-logs';
import pino from 'pino';
import sinon from 'sinon';
import winston from 'winston';
import { expect, fails, passes, refuses } from '../support/checks';

describe('failOnLogs()', () => {
  let written, logger;
  beforeEach(() => {
    written = [];
    logger = pino({ customLevels: { audit: 35 } }, { write: (line) => written.push(line) });
  });

  it('fails on a warning, quietly, and says where it was logged', () => {
    fails(/#1 WARN +slow +test.spy.fail-on-logs.test.ts:\d+/, () =>
      failOnLogs(logger).warn('slow'),
    );
    passes(() => failOnLogs(logger).info('fine'));
    expect(written).to.deep.equal([]);
  });

  it('takes the options of configureLogs, which may name a level of the logger', () => {
    passes(() => failOnLogs(logger, { failOn: 'error' }).warn('slow'));
    passes(() => failOnLogs(logger, { allow: /slow/ }).warn('slow'));
    fails("failOn is 'audit'", () => failOnLogs(logger, { failOn: 'audit' }).audit('read'));
    fails("failOn is 'warn'", () => failOnLogs(logger, { failOn: undefined }).warn('slow'));
  });

  it('leaves the methods to the stubs of old tests', () =>
    passes(() => {
      const warn = sinon.stub(failOnLogs(logger), 'warn');
      logger.warn('slow');
      expect(warn).to.have.been.calledOnce;
      warn.restore();
    }));

  it('gives stubs to a test that spies on the logger too, and stays quiet', () => {
    passes(() => {
      spyLogger(failOnLogs(logger)).info('fine');
      expect(logger.info).to.have.been.calledOnceWith('fine');
    });
    expect(written).to.deep.equal([]);
  });

  it('leaves an open spy its own options', () => {
    passes(() => {
      failOnLogs(spyLogger(logger)).info('fine');
      expect(logger.info).to.have.been.calledOnce;
    });
    expect(written).to.have.length(1);
  });

  it('takes any other source', () => {
    fails('no check matched', () => pino(failOnLogs(logStream())).warn('slow'));
    fails('no check matched', () => {
      failOnLogs(spyEveryLogger(winston, { passthrough: false }));
      winston.createLogger().warn('slow');
    });
    passes(() => {
      expectLogs(failOnLogs(logsOf(spyLogger(logger)))).warn.once();
      logger.warn('slow');
    });
  });

  it('refuses what is no source, and leaves the logger alone after a wrong option', () => {
    refuses('Expected a logger, but got undefined', () => failOnLogs(undefined));
    refuses('use spyEveryLogger(pino)', () => failOnLogs(pino));
    refuses('This source has closed', () => {
      const stream = logStream();
      restoreLogger(stream);
      failOnLogs(stream);
    });
    passes(() => {
      expect(() => failOnLogs(logger, { alow: [] })).to.throw("failOnLogs() has no option 'alow'");
      logger.warn('slow');
    });
    expect(written).to.have.length(1);
  });
});
