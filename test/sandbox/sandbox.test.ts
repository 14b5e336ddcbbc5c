import {
  assertLogged,
  configureLogs,
  createLogSandbox,
  expectLogs,
  expectNoLogs,
  LogAssertionError,
  logsOf,
  LogUsageError,
  restoreAll,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import { expect, fails, passes, plainLogger, refuses, thrown, wait } from '../support/helpers';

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
});

describe('failOn', () => {
  const strict = (more) => ({ failOn: 'warn', ...more });
  const noisy = (check) => (logger) => {
    logger.info('fine');
    logger.warn('slow');
    logger.error('down');
    check?.(logger);
  };

  it('lists what nothing accounted for', () => {
    fails(
      /failOn is 'warn', and no check matched 2 logs\n\n {2}✘ unexpected {3}#2, #3\n/,
      noisy(),
      strict(),
    );
    passes(noisy(), { failOn: 'fatal' });
  });

  it('points at the call that logged it', () => {
    const error = fails('', () => spyLogger().warn('x'), strict());
    expect(error.stack).to.match(/\n +at .*sandbox\.test\.ts:\d+:\d+$/);
  });

  for (const [name, check] of Object.entries({
    'a chain': (logger) => expectLogs(logger).warn,
    'a step': (logger) => expectLogs(logger).inOrder(['slow']),
    optional: (logger) =>
      expectLogs(logger)
        .with(/slow|retry/)
        .optional(),
    assertLogged: (logger) => assertLogged(logger, 'warn'),
    Chai: (logger) => expect(logger).to.have.logged('slow'),
    allow: () => configureLogs({ allow: [/nothing/, { level: 'warn' }] }),
  })) {
    it(`takes what ${name} matched as accounted for, and no more`, () => {
      fails(/1 log\n\n {2}✘ unexpected {3}#3\n/, noisy(check), strict());
    });
  }

  it('takes reading for no check', () => {
    fails(
      '2 logs',
      noisy((logger) => logsOf(logger).filter('slow').records),
      strict(),
    );
  });

  it('can be set, or turned off, inside a test for that test', () => {
    fails(
      '2 logs',
      noisy(() => configureLogs({ failOn: 'warn' })),
    );
    passes(noisy());
    passes(
      noisy(() => configureLogs({ failOn: false })),
      strict(),
    );
  });

  it('takes its defaults from outside, then the environment, then the call', () => {
    try {
      configureLogs({ failOn: 'warn' });
      fails('2 logs', noisy());
      process.env.EXPECT_LOGS_FAIL_ON = 'error';
      fails('1 log', noisy());
      passes(noisy(), { failOn: 'fatal' });
      process.env.EXPECT_LOGS_FAIL_ON = 'off';
      passes(noisy());
      process.env.EXPECT_LOGS_FAIL_ON = 'eror';
      refuses("EXPECT_LOGS_FAIL_ON: No source knows the level 'eror'", noisy());
    } finally {
      delete process.env.EXPECT_LOGS_FAIL_ON;
      configureLogs({ failOn: false });
    }
  });
});
