import { expectLogs, expectNoLogs, logStream, spyLogger } from 'expect-logs';
import { expect, passes } from '../support/checks';

describe('a check after many others in one test', () => {
  function afterManyChecks() {
    const logger = spyLogger();
    for (let id = 0; id < 30; id++) {
      logger.info(`item ${id}`);
      expectLogs(logger).info.with(`item ${id}`).once().verify();
    }
    return logger;
  }

  it('sees new records of several levels in their order', () =>
    passes(() => {
      const logger = afterManyChecks();
      for (const level of ['error', 'warn', 'error']) logger[level](level);
      expectLogs(logger).atOrAbove('warn').exactly(['error', 'warn', 'error']).verify();
      expect(() => expectNoLogs(logger, 'warn').verify()).to.throw('found 3');
    }));

  it('finds a message that has colours, or stands inside a line of text', () =>
    passes(() => {
      afterManyChecks().info('\x1b[31mdone\x1b[0m');
      logStream().write('INFO job done today\n');
      expectLogs().with('done').times(2).verify();
    }));

  it('is still refused if its text occurs only inside a message', () =>
    passes(() => {
      const logger = afterManyChecks();
      expect(() => expectNoLogs(logger, 'info', 'item').verify()).to.throw('only inside');
    }));
});
