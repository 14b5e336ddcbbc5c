import { assertLogged, configureLogs, expectLogs, logsOf, logStream, spyLogger } from 'expect-logs';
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

describe('failOn', () => {
  it('asks allow only about records that would break it', () => {
    const asked = [];
    const allow = (message) => asked.push(message) > 0;
    const body = (logger) => {
      expectLogs(logger).with('expected');
      for (const message of ['expected', 'loose']) logger.warn(message);
      logger.info('mild');
    };
    passes(body, { failOn: 'warn', allow });
    expect(asked).to.deep.equal(['loose']);
  });

  it('is not troubled by a dropped record below it', () =>
    passes((logger) => logger.debug('a'), { failOn: 'warn', level: 'info' }));

  it('says how to cover a record', () =>
    fails('cover it with optional() or the allow option', (logger) => logger.warn('a'), {
      failOn: 'warn',
    }));

  it('sees a line that was matched, and then turned out more severe', () =>
    fails(
      'failOn',
      () => {
        const stream = logStream();
        stream.write('{"msg":"a"');
        expectLogs(stream).with('a').verify();
        stream.write(',"level":"error"}\n');
        expect(logsOf(stream).records[0].level).to.equal('error');
      },
      { failOn: 'warn' },
    ));
});

describe('a line that goes on after a check has matched it', () => {
  const strict = { failOn: 'warn' };
  const goesOn = (line, rest) => () => {
    const stream = logStream();
    stream.write(line);
    assertLogged(stream, 'any', /a/);
    const [{ time }] = logsOf(stream).records;
    stream.write(rest);
    expect(logsOf(stream).records.map((it) => it.time)).to.deep.equal([time]);
  };

  it('stays matched at the same level', () =>
    passes(goesOn('WARN a\n', '    at run (app.js:1:1)\n'), strict));

  it('meets failOn at a higher one', () =>
    fails('failOn', goesOn('Error: a\n', '    at run (app.js:1:1)\n\nNode.js v20.1.0\n'), strict));
});
