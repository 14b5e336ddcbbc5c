import { configureLogs, expectLogs, expectNoLogs } from 'expect-logs';
import { expect, fails, passes, refuses, thrown, wait } from '../support/checks';

const messages = (records) => records.map((record) => record.message);

describe('during', () => {
  it('sees only what its block logs, and returns the result', () =>
    passes((logger) => {
      logger.info('before');
      const chain = expectLogs(logger).exactly(['inside']);
      expect(chain.during(() => logger.info('inside') ?? 42)).to.equal(42);
      logger.info('after');
    }));

  it('fails on a record from before the block, and says so', () =>
    fails('#1 has this message, but outside the block', (logger) => {
      logger.info('a');
      expectLogs(logger)
        .with('a')
        .during(() => {});
    }));

  it('waits for an async block', async () => {
    const body = (level) => async (logger) => {
      const block = async () => wait().then(() => logger[level]('x') ?? 42);
      expect(await expectNoLogs('warn').during(block)).to.equal(42);
    };
    await passes(body('info'));
    await fails('found 1', body('warn'));
  });

  it("lets the block's exception win", () =>
    passes(async (logger) => {
      const chain = expectLogs(logger).info;
      thrown(SyntaxError, 'JSON', () => chain.during(() => JSON.parse('{')));
      await thrown(SyntaxError, 'JSON', () => chain.during(async () => JSON.parse('{')));
    }));

  it('leaves a kept chain whole', () =>
    passes((logger) => {
      const chain = expectLogs(logger).info;
      logger.info('a');
      chain.during(() => logger.info('b'));
      expect(messages(chain.verify())).to.deep.equal(['a', 'b']);
    }));

  it('must be awaited', async () => {
    const message = 'An async during() was left unsettled. Await it';
    await refuses(message, async () => void expectNoLogs().during(wait));
    await refuses(message, async () => [expectNoLogs().during(async () => {}), await wait()]);
    await refuses(message, async () => void expectNoLogs().during(wait).then(String));
  });

  it('a record dropped just before a block does not count against it', () =>
    passes((logger) => {
      configureLogs({ level: 'info' });
      logger.debug('dropped');
      expect(expectNoLogs(logger).during(() => 'done')).to.equal('done');
    }));
});
