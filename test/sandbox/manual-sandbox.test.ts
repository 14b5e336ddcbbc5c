import {
  assertLogged,
  createLogSandbox,
  expectLogs,
  LogAssertionError,
  logsOf,
  LogUsageError,
  restoreAll,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import { expect, fails, passes, refuses, thrown, wait } from '../support/checks';
import { plainLogger } from '../support/loggers';

describe('a sandbox by hand', () => {
  afterEach(restoreAll);

  it('returns the result, sync or async', async () => {
    expect([withLogSandbox(() => 1), await withLogSandbox(async () => 2)]).to.deep.equal([1, 2]);
  });

  it("restores after a throw, and reports that error with the sandbox's logs", () => {
    const logger = plainLogger();
    const { info } = logger;
    const error = thrown(SyntaxError, 'JSON', () =>
      withLogSandbox(() => {
        expectLogs(spyLogger(logger)).warn;
        logger.info('parsing');
        JSON.parse('{');
      }),
    );
    expect(logger.info).to.equal(info);
    expect(error.stack).to.match(/Logs:\n {2}call:\n {2}#1 INFO {3}parsing/);
  });

  for (const [ending, checks] of [
    ['close', true],
    [Symbol.dispose, true],
    ['discard', false],
  ]) {
    it(`restores on ${String(ending)}, ${checks ? 'and verifies' : 'without verifying'}`, () => {
      const logger = plainLogger();
      const { info } = logger;
      const sandbox = createLogSandbox();
      expectLogs(spyLogger(logger)).info;
      if (checks) thrown(LogAssertionError, 'found none', sandbox[ending]);
      else sandbox[ending]();
      expect(logger.info).to.equal(info);
      sandbox.close();
      thrown(LogUsageError, 'closed', sandbox.verify);
    });
  }

  it('verifies without closing', () => {
    const sandbox = createLogSandbox();
    const logger = spyLogger();
    expectLogs(logger).once();
    thrown(LogAssertionError, 'found none', sandbox.verify);
    logger.info('a');
    sandbox.verify();
    logger.info('b');
    thrown(LogAssertionError, 'found 2', sandbox.close);
  });

  it('nests: the inner one sees its own records, the outer one all', () =>
    passes((logger) => {
      expectLogs(logger).exactly(['a', 'b', 'c']);
      logger.info('a');
      withLogSandbox(() => {
        expectLogs(spyLogger(logger)).exactly(['b']);
        logger.info('b');
      });
      logger.info('c');
    }));

  it('checks an inner one that was forgotten', async () => {
    fails('found none', (logger) => [createLogSandbox(), expectLogs(logger).info]);
    await refuses('still running. Await it', async () => void withLogSandbox(wait));
  });

  it('gives each test its own records and stub history of a long-lived logger', () => {
    const logger = spyLogger();
    logger.info('outside');
    for (const message of 'ab') {
      withLogSandbox(() => {
        logger.info(message);
        expectLogs(logger).exactly([message]);
        expect(logger.info).to.have.been.calledOnceWith(message);
      });
    }
  });

  it('is what keeps an earlier record from satisfying assertLogged', () => {
    const logger = spyLogger();
    logger.info('earlier');
    assertLogged(logger, 'info', 'earlier');
    thrown(LogAssertionError, 'found none', () => withLogSandbox(() => assertLogged(logger)));
  });

  it('carries records from test to test with manualClear, until clear()', () => {
    const logger = spyLogger();
    const seen = (body) =>
      withLogSandbox(() => body() ?? logsOf(logger).messages, { manualClear: true });
    expect(seen(() => logger.info('a'))).to.deep.equal(['a']);
    expect(seen(() => logger.info('b'))).to.deep.equal(['a', 'b']);
    expect(seen(() => logsOf(logger).clear())).to.deep.equal([]);
    expect(seen(() => logger.info('c'))).to.deep.equal(['c']);
  });
});
