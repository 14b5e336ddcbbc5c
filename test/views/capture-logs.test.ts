import { assertLogged, assertNothingLogged, captureLogs, expectLogs } from 'expect-logs';
import { expect, fails, passes, wait } from '../support/checks';
import { plainLogger } from '../support/loggers';

describe('captureLogs', () => {
  it('spies during a block, with no sandbox, and stays readable', async () => {
    const logger = plainLogger();
    const { info } = logger;
    const sync = captureLogs(logger, () => logger.info('a'));
    const later = await captureLogs(logger, () => wait().then(() => logger.info('b')), {
      passthrough: false,
    });
    logger.info('c');
    expect([sync.messages, later.messages]).to.deep.equal([['a'], ['b']]);
    expect(logger.calls.join(' ')).to.equal('info,a info,c');
    expect(logger.info).to.equal(info);
    assertLogged(sync, 'info', 'a');
    assertNothingLogged(sync, 'info', 'b');
  });

  it('restores after a throw', () => {
    const logger = plainLogger();
    const { info } = logger;
    expect(() => captureLogs(logger, () => JSON.parse('{'))).to.throw(SyntaxError);
    expect(logger.info).to.equal(info);
  });

  it('nests, is disposable, and leaves an outer spy in place', () =>
    passes((logger) => {
      logger.info('a');
      const outer = captureLogs(logger);
      logger.info('b');
      const inner = captureLogs(logger, () => logger.info('c'));
      outer[Symbol.dispose]();
      logger.info('d');
      expectLogs(inner).exactly(['c']);
      expectLogs(outer).exactly(['b', 'c']);
      expectLogs(logger).exactly([...'abcd']);
    }));

  it('says that a record lay outside it', () =>
    fails('but outside the block', (logger) => {
      logger.info('a');
      expectLogs(captureLogs(logger, () => {})).with('a');
    }));
});
