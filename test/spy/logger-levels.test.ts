import { expectLogs, logsOf, spyLogger } from 'expect-logs';
import { expect, passes, refuses } from '../support/checks';
import { plainLogger } from '../support/loggers';

/** A logger of no known family, whose children come from `make`. */
const parentOf = (make) => ({ ...plainLogger(), child: make });

describe("a spied logger's levels", () => {
  it('include those that only a child has', () =>
    passes(() => {
      const logger = spyLogger(parentOf(() => ({ info() {}, notice() {} })));
      logger.child().notice('a');
      expectLogs(logger).level('notice').once();
      expectLogs(logger).warn.never();
    }));

  it('include one that it gains later', () =>
    passes(() => {
      const table = { info: 'info' };
      const adapter = { levels: () => ({ ...table }), read: () => ({ message: 'a' }) };
      const logger = spyLogger(plainLogger(), { adapter });
      Object.assign(table, { audit: { level: 'audit', rank: 45 } });
      expectLogs(logger).level('audit').never();
    }));

  it('include that of a method that it gains later', () =>
    passes(() => {
      const table = { info: 'info' };
      const adapter = {
        levels: () => ({ ...table }),
        read: () => ({ message: 'a' }),
        attach: (logger, spy) =>
          spy.wrap(logger, 'write', (self, args, proceed) => spy.log(self, args[0], args, proceed)),
      };
      const logger = spyLogger({ info() {}, write() {} }, { adapter });
      Object.assign(table, { shout: 'error' });
      for (const method of ['shout', '']) logger.write(method);
      expect(logsOf(logger).records.map((it) => it.level)).to.deep.equal(['error', 'none']);
    }));

  it('include one that a call names, at the rank of its method or number', () =>
    passes(() => {
      const read = (_, __, [level]) => ({ message: String(level), level });
      const adapter = { levels: () => ({ info: 'info', error: 'error' }), read };
      const logger = spyLogger(plainLogger(), { adapter });
      logger.error('audit');
      logger.info('audit');
      logger.error(15);
      logger.error(10);
      logger.error(5);
      expectLogs(logger).level('audit').twice();
      expectLogs(logger).atOrAbove('error').exactly(['audit', 'audit', '5']);
    }));

  it('include log, as a name for the level of that method', () => {
    passes(() => {
      const logger = spyLogger({ log() {}, say() {} }, { levels: { say: 'warn' } });
      logger.log('a');
      expectLogs(logger).level('log').exactly(['a']);
    });
    refuses("No source knows the level 'log'", () =>
      expectLogs(spyLogger(plainLogger())).level('log'),
    );
  });
});
