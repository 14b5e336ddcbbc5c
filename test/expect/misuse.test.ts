import {
  assertLogged,
  assertNothingLogged,
  captureLogs,
  configureLogs,
  expectLogs,
  expectNoLogs,
  logsOf,
  LogUsageError,
  restoreLogger,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import pino from 'pino';
import { expect, fails, passes, refuses, thrown } from '../support/checks';
import { plainLogger, sink } from '../support/loggers';

describe('misuse of a check', () => {
  for (const [chain, message] of [
    [
      (it) => it.warn.never,
      '.never was read but never called, so it checks nothing. Write .never().',
    ],
    [(it) => it.warn.verify, '.verify was read but never called'],
    [(it) => it.warned, /no step 'warned'\. Use one of: trace, debug, .*, eventually\.$/],
    [(it) => it.info.warn, 'No record can be at both info and warn. A chain is one check'],
    [(it) => it.info.inOrder([{ level: 'warn' }]), 'be at both info and warn'],
    [(it) => it.info.atOrAbove('warn'), 'be at info and also at warn or above'],
    [(it) => it.atOrAbove('warn').atOrAbove('debug').info, 'also at warn or above'],
    [(it) => it.atOrAbove('debug').atOrAbove('warn').info, 'also at warn or above'],
    [(it) => it.with('a').with('b').never(), "say both 'a' and 'b'"],
    [(it) => it.from('a').from('b').never(), "be from both 'a' and 'b'"],
    [
      (it) => it.twice().inOrder(['a', 'b', 'c']),
      /at least 3 and at most 2 logs.* Make its counts/,
    ],
    [(it) => it.exactly(['a']).twice(), 'at least 2 and at most 1 logs'],
    [(it) => it.once().never(), 'at least 1 and at most 0 logs'],
    [(it) => it.times(-1), 'A count must be a whole number, 0 or more, but got -1'],
    [(it) => it.atLeast(1.5), 'but got 1.5'],
    [(it) => it.atMost('2'), "but got '2'"],
    [(it) => it.inOrder([]), 'inOrder([]) cannot fail. Give it steps, or use never()'],
    [(it) => it.inAnyOrder([]), 'inAnyOrder([]) cannot fail'],
    [(it) => it.exactly('a'), "exactly() takes an array of matches, but got 'a'"],
    [(it) => it.withFields({}), 'Empty fields match every record'],
    [(it) => it.atLeast(0), 'atLeast(0) alone cannot fail. Add atMost(n), or use optional()'],
    [(it) => it.with(), 'Cannot match a message against undefined'],
    [(it) => it.withError(undefined), 'Cannot match an error against undefined'],
    [(it) => it.from(/db/), "from() needs a logger's name, but got /db/"],
    [(it) => it.with('a', { id: 1 }), /with\(\) would ignore \{ id: 1 \}\. Give each condition/],
    [(it) => it.never('a'), "never() would ignore 'a'"],
    [(it) => it.satisfy(true), 'satisfy() needs a function'],
    [(it) => it.satisfy(() => 'yes'), 'It must return true or false'],
    [(it) => it.during(Promise.resolve()), 'during() needs a function'],
    [(it) => it.eventually(50), 'eventually() takes its options as an object'],
    [(it) => it.eventually({ timeout: -1 }), 'A timeout is from 0 to 2147483647 ms, not -1'],
    [(it) => it.eventually({ timeout: Infinity }), 'not Infinity'],
    [
      (it) => it.level('eror').never(),
      "No source knows the level 'eror'. Use one of: trace, debug, info, warn, error, fatal.",
    ],
    [
      (it) => it.inOrder(['a', { level: 'eror', message: 'b' }]),
      "No source knows the level 'eror'",
    ],
    [
      (it) => it.withFields({ a: { id: undefined }, b: 1 }).never(),
      /hold an undefined value.* Give the value/,
    ],
  ]) {
    it(`refuses ${String(chain).replace('(it) => ', '')}`, () => {
      refuses(message, (logger) => void chain(expectLogs(logger)));
    });
  }

  it('is a TypeError that points at the line of the check', () => {
    const error = refuses('cannot fail', function declaring(logger) {
      expectLogs(logger).atLeast(0);
    });
    expect(error).to.be.instanceOf(TypeError).and.include({ name: 'LogUsageError' });
    expect(error.stack.split('\n')[1]).to.match(/at declaring .*misuse\.test\.ts/);
  });

  it('refuses a logger that is not spied, or no longer', () => {
    refuses('not spied, or no longer. Call spyLogger(logger)', () => expectLogs(plainLogger()));
    refuses('Expected a spied logger or a Logs, but got undefined', () => expectLogs(undefined));
    refuses('but got undefined', () => expectNoLogs(undefined, 'warn'));
    refuses('not spied, or no longer', (logger) => [restoreLogger(logger), expectNoLogs(logger)]);
    for (const check of [expectNoLogs, assertNothingLogged]) {
      refuses('no longer spied', (logger) => {
        const logs = logsOf(logger);
        restoreLogger(logger);
        check(logs);
      });
    }
  });

  it('refuses a check with no sandbox, with no source, or from a test that is over', () => {
    thrown(LogUsageError, /No sandbox is open.* expect-logs\/mocha.* withLogSandbox/, expectNoLogs);
    thrown(LogUsageError, 'no source to look at', () => withLogSandbox(() => expectNoLogs()));
    refuses('no source to look at', (logger) => [restoreLogger(logger), expectNoLogs()]);
    const kept = passes((logger) => expectLogs(logger).never());
    refuses('belongs to a test that is over', () => kept.warn);
  });

  it('refuses a level that no source knows, even if the source comes later', () => {
    refuses("No source knows the level 'eror'", () => expectNoLogs('eror'));
    thrown(LogUsageError, "'eror'", () =>
      withLogSandbox(() => [expectNoLogs('eror'), spyLogger()]),
    );
    withLogSandbox(() => {
      expectLogs().level('audit').once();
      spyLogger(pino({ customLevels: { audit: 35 } }, sink())).audit('a');
    });
  });

  it('refuses one exact level that the source has no method for, but not a floor', () => {
    refuses(
      /no.* a method for the level fatal\. Use one of: debug, info, warn, error; or map/i,
      () => expectLogs(spyLogger(plainLogger())).fatal.never(),
    );
    passes(() => [expectNoLogs(spyLogger(plainLogger()), 'fatal'), expectLogs().fatal.never()]);
  });

  it('refuses an argument that would be ignored', () => {
    refuses("expectLogs() would ignore 'warn'", (logger) => expectLogs(logger, 'warn'));
    refuses("expectNoLogs() would ignore 'b'", () => expectNoLogs('warn', 'a', 'b'));
    refuses("assertLogged() would ignore 'b'", (logger) => assertLogged(logger, 'warn', 'a', 'b'));
  });

  it('refuses an undefined match, which any log would satisfy', () => {
    for (const check of [
      (logger) => assertLogged(logger, 'info', undefined),
      (logger) => expect(logger).to.have.logged(undefined),
      (logger) => expect(() => logger.info('b')).to.log(undefined),
    ]) {
      refuses('The match is undefined', (logger) => [logger.info('a'), check(logger)]);
    }
    passes((logger) => expect(() => logger.info('a')).to.log(undefined, logger));
  });

  it('refuses a generator, whose body would never run', () => {
    function* block() {}
    for (const call of [
      () => expectNoLogs().during(block),
      () => withLogSandbox(block),
      () => expect(block).not.to.log(),
      (logger) => captureLogs(logger, block),
    ]) {
      refuses("would never run a generator's body", call);
    }
  });

  it('says what is wrong with a source', () => {
    refuses('still a promise', () => expectNoLogs(Promise.resolve()));
    refuses('but got /slow/', () => expectNoLogs(/slow/));
    refuses('but got []', (logger) => expectNoLogs(logsOf(logger).records));
  });

  it('refuses a negative check whose string occurs only inside a longer text', () => {
    const body = (check) => (logger) => [
      logger.warn('disk is full', new Error('no room')),
      check(logger),
    ];
    const offer =
      /'disk' occurs only inside 'disk is full'\. Use containing\('disk'\).* anchored regex/;
    refuses(
      offer,
      body(() => expectNoLogs('warn', 'disk')),
    );
    refuses(
      offer,
      body((logger) => expectLogs(logger).with('disk').atMost(1)),
    );
    refuses(
      offer,
      body((logger) => assertNothingLogged(logger, 'any', { message: 'disk' })),
    );
    refuses(
      "inside 'no room'",
      body(() => expectNoLogs('warn', { error: 'room' })),
    );
    passes(body(() => expectNoLogs('warn', /^disk$/)));
    passes(body((logger) => expectLogs(logger).with('disk').optional()));
    passes(body((logger) => [logger.info('disk'), expectLogs(logger).with('disk').once()]));
    passes((logger) => [logger.info('a'), expectNoLogs('any', { error: 'room' })]);
  });

  describe('with records that were dropped', () => {
    const body = (check) => (logger) => {
      check(logger);
      for (const level of ['debug', 'info', 'info']) logger[level](level);
    };
    for (const [options, fix] of [
      [{ level: 'info' }, 'the option level dropped. Lower level'],
      [{ maxRecords: 2 }, 'the option maxRecords dropped. Raise maxRecords'],
    ]) {
      it(`refuses a verdict that could depend on ${Object.keys(options)}`, () => {
        for (const check of [
          (logger) => expectLogs(logger).debug.never(),
          (logger) => expectLogs(logger).debug,
          (logger) => expectLogs(logger).twice(),
          (logger) => expectLogs(logger).satisfy(() => true),
          (logger) => expectLogs(logger).atOrAbove('trace').with('debug').never(),
          () => expectNoLogs('debug', 'debug'),
        ]) {
          refuses(`This check could depend on debug logs that ${fix}`, body(check), options);
        }
        refuses(
          'failOn could depend',
          body(() => configureLogs({ failOn: 'debug', allow: 'info' })),
          options,
        );
      });

      it(`gives a verdict that cannot depend on ${Object.keys(options)}`, () => {
        passes(
          body((logger) => expectLogs(logger).atLeast(2)),
          options,
        );
        passes(
          body((logger) => expectLogs(logger).info.atOrAbove('debug').twice()),
          options,
        );
        passes(
          body(() => expectNoLogs(spyLogger())),
          options,
        );
        fails(
          'found 2',
          body((logger) => expectLogs(logger).once()),
          options,
        );
        passes((logger) => {
          body(() => {})(logger);
          expectNoLogs().during(() => {});
          logsOf(logger).clear();
          expectNoLogs();
        }, options);
      });
    }
  });

  it('a contradiction is thrown where it is written', () =>
    passes((logger) =>
      thrown(LogUsageError, 'both info and warn', () => expectLogs(logger).info.warn),
    ));

  it('a misspelt level is refused where the check is declared', () =>
    passes((logger) => thrown(LogUsageError, "'eror'", () => expectLogs(logger).level('eror'))));

  it('a word that is no step is refused, and a key that is no word reads as undefined', () =>
    passes((logger) => {
      const chain = expectLogs(logger).never();
      for (const key of ['thenOnce', 'withsize', 'onse']) {
        thrown(LogUsageError, `no step '${key}'`, () => chain[key]);
      }
      expect([chain._private, chain.item0]).to.deep.equal([undefined, undefined]);
    }));
});

it('a rule is an upper bound, so a dropped record refuses it', () =>
  refuses(
    'dropped',
    (logger) => [logger.debug('a'), logger.info('b'), expectLogs(logger).satisfy(() => true)],
    {
      level: 'info',
    },
  ));
