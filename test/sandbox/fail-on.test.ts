import { assertLogged, configureLogs, expectLogs, logsOf, spyLogger } from 'expect-logs';
import { expect, fails, passes, refuses } from '../support/checks';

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
    expect(error.stack).to.match(/\n +at .*fail-on\.test\.ts:\d+:\d+$/);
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

  it("at 'any' reaches down to trace", () =>
    fails("failOn is 'any'", (logger) => logger.trace('a'), { failOn: 'any' }));
});
