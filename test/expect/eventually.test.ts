import { expectLogs, expectNoLogs, LogAssertionError, logStream } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, passes, refuses, thrown, wait } from '../support/checks';

const messages = (records) => records.map((record) => record.message);
const timers = () => process.getActiveResourcesInfo().filter((it) => it === 'Timeout').length;

describe('eventually', () => {
  it('resolves to the records as soon as it holds, and leaves no timer', () =>
    passes(async (logger) => {
      await wait();
      const before = timers();
      setTimeout(() => logger.info('a'), 1);
      setTimeout(() => logger.info('b'), 5);
      const records = await expectLogs(logger).twice().eventually({ timeout: 1e6 });
      expect(messages(records)).to.deep.equal(['a', 'b']);
      await wait();
      expect(timers()).to.equal(before);
    }));

  it('reports its last failure when the time is up', () =>
    fails(/^expected at least 1 info log with 'a', found none after 20 ms\n/, (logger) =>
      expectLogs(logger).info.with('a').eventually({ timeout: 20 }),
    ));

  it('watches for the whole time if it holds on no records', async () => {
    await passes(async () => {
      expect(await expectNoLogs().eventually({ timeout: 0 })).to.deep.equal([]);
    });
    await passes((logger) => {
      setTimeout(() => logger.warn('late'), 30);
      const waiting = () => expectNoLogs('warn').eventually({ timeout: 1e6 });
      return thrown(LogAssertionError, /found 1\n/, waiting);
    });
  });

  it('takes a rule that throws on no records for one that needs some', () =>
    passes(async (logger) => {
      logger.info('a');
      const chain = expectLogs(logger).satisfy(([first]) => first.message === 'a');
      expect(await chain.eventually({ timeout: 1e6 })).to.have.length(1);
    }));

  it('checks an upper bound again when the test ends', async () => {
    const body = (chain) => async (logger) => {
      logger.info('a');
      await chain(expectLogs(logger)).eventually({ timeout: 5 });
      logger.info('b');
    };
    await fails(
      'found 2',
      body((it) => it.once()),
    );
    await fails(
      'to satisfy',
      body((it) => it.satisfy((all) => all.length < 2)),
    );
    await passes(body((it) => it.atLeast(1)));
    await passes(body((it) => it.satisfy((all) => all.length === 1)));
  });

  it("surfaces a predicate's throw", () =>
    thrown(SyntaxError, 'JSON', () =>
      passes((logger) => {
        setTimeout(() => logger.info('{'));
        return expectLogs(logger)
          .with((message) => JSON.parse(message))
          .eventually({ timeout: 1e6 });
      }),
    ));

  it('works under fake timers', async () => {
    const clock = sinon.useFakeTimers();
    try {
      await passes(async (logger) => {
        setTimeout(() => logger.info('a minute later'), 60_000);
        const waiting = expectLogs(logger).info.eventually();
        clock.tick(60_000);
        expect(await waiting).to.have.length(1);
      });
      await fails('after 10 ms', (logger) => expectLogs(logger).eventually({ timeout: 10 }));
    } finally {
      clock.restore();
    }
  });

  it('must be awaited, and stops with its sandbox', async () => {
    await wait();
    const before = timers();
    refuses(
      'eventually() was left unsettled',
      () => void expectLogs().eventually({ timeout: 1e6 }),
    );
    expect(timers()).to.equal(before);
    await refuses('left unsettled', async () => [
      expectLogs().eventually({ timeout: 1 }),
      await wait(20),
    ]);
  });

  it('waits for a cut line, also beside a whole one', () =>
    passes(async () => {
      const stream = logStream();
      stream.write('{"level":30,"msg":"a"}\n{"level":30,"msg":"b');
      wait(20).then(() => stream.write('c"}\n'));
      const records = await expectLogs(stream).twice().eventually({ timeout: 20_000 });
      expect(records.map(({ message }) => message)).to.deep.equal(['a', 'bc']);
    }));
});
