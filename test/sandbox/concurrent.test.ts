import {
  captureLogs,
  configureLogs,
  expectLogs,
  expectNoLogs,
  logStream,
  LogUsageError,
  restoreAll,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import { expect, fails, passes, thrown, wait } from '../support/checks';
import { plainLogger } from '../support/loggers';

describe('concurrent sandboxes that share a logger', () => {
  let logger;
  beforeEach(() => (logger = spyLogger()));
  afterEach(restoreAll);

  const outcomes = async (...bodies) =>
    (await Promise.allSettled(bodies.map((body) => withLogSandbox(body)))).map(
      ({ reason }) => reason?.message ?? 'passed',
    );

  it('each see their own records', async () => {
    const body = (own, wanted) => async () => {
      expectLogs(logger).exactly([wanted, wanted]);
      logger.info(own);
      await wait();
      logger.info(own);
    };
    const [a, b, c] = await outcomes(body('a', 'a'), body('b', 'b'), body('c', 'a'));
    expect([a, b]).to.deep.equal(['passed', 'passed']);
    expect(c).to.include('step 1 never came');
  });

  it('keep the spy until the last of them ends', async () => {
    const shared = plainLogger();
    const { info } = shared;
    const body = (ms) => async () => {
      expectLogs(spyLogger(shared)).once();
      await wait(ms);
      shared.info('a');
    };
    expect(await outcomes(body(1), body(15))).to.deep.equal(['passed', 'passed']);
    expect(shared.info).to.equal(info);
  });

  it('can be broken, but not satisfied, by a record that belongs to none', async () => {
    const stray = wait(1).then(() => logger.warn('stray'));
    const [positive, negative, bounded, other] = await outcomes(
      async () => [expectLogs(logger).with('stray'), await stray],
      async () => [expectNoLogs('warn'), await stray],
      async () => [expectLogs(logger).twice(), logger.info('a'), await stray],
      async () => [expectNoLogs('error'), await stray],
    );
    expect(positive).to.include('has this message, but from outside this sandbox');
    expect(negative).to.include('belong to none of the concurrent sandboxes');
    expect(bounded).to.include('expected 2 logs, found 1');
    expect(other).to.equal('passed');
  });

  it('do not account for a stray on behalf of each other', async () => {
    const stray = wait(1).then(() => logger.warn('stray'));
    const [, strict] = await outcomes(
      async () => [await stray, expectNoLogs('warn')],
      async () => [configureLogs({ failOn: 'warn' }), await stray, await wait()],
    );
    expect(strict).to.include("failOn is 'warn'");
  });

  it('a record of no concurrent sandbox can break a rule', async () => {
    const stray = wait(1).then(() => logger.warn('stray'));
    const [{ reason }] = await Promise.allSettled([
      withLogSandbox(async () => [expectLogs(logger).satisfy((all) => !all.length), await stray]),
      withLogSandbox(() => stray),
    ]);
    expect(reason.message).to.include('returned false for');
  });
});

describe('a test that has not awaited a sandbox inside it', () => {
  it('declares its checks for itself', () =>
    fails("'outer'", async (logger) => {
      const inner = withLogSandbox(() => wait());
      expectLogs(logger).with('outer');
      await inner;
    }));

  it('gives what that sandbox leaves behind to the next one', () =>
    passes(async (logger) => {
      let leftBehind;
      withLogSandbox(() => void (leftBehind = wait().then(() => logger.warn('left'))));
      await withLogSandbox(async () => [expectLogs(logger).exactly(['left']), await leftBehind]);
    }));
});

describe('concurrent sandboxes', () => {
  it("do not rely on each other's sources", () =>
    Promise.all([
      withLogSandbox(() => [spyLogger(), wait(5)][1]),
      thrown(LogUsageError, /source/, () => withLogSandbox(async () => void expectNoLogs())),
    ]));

  it('stop relying on a source that a sibling holds, once they have released it', async () => {
    const logger = plainLogger();
    const released = async () => {
      captureLogs(logger)[Symbol.dispose]();
      expectNoLogs();
    };
    await Promise.all([
      withLogSandbox(() => [spyLogger(logger), wait(5)][1]),
      thrown(LogUsageError, /source/, () => withLogSandbox(released)),
    ]);
  });

  it('each have their own lines of a stream that is opened around them', () =>
    passes(() => {
      const stream = logStream();
      const writes = (message) => async () => {
        await wait(1);
        stream.write(`INFO ${message}\n`);
        expectLogs(stream).exactly([message]);
      };
      return Promise.all([withLogSandbox(writes('a')), withLogSandbox(writes('b'))]);
    }));

  it('keep the lines of a stream from each other', async () => {
    let stream;
    await Promise.all([
      withLogSandbox(async () => {
        stream = logStream();
        await wait(5);
        expectLogs(stream).once();
      }),
      withLogSandbox(async () => [spyLogger(), expectNoLogs(), stream.write('INFO a\n')]),
    ]);
  });
});
