import { inspect } from 'node:util';
import {
  assertLogged,
  assertNothingLogged,
  containing,
  expectLogs,
  expectNoLogs,
  LogAssertionError,
  logsOf,
  restoreLogger,
  spyLogger,
} from 'expect-logs';
import { expect, fails, holds, passes, thrown } from '../support/checks';
import { plainLogger } from '../support/loggers';

const boom = new TypeError('boom');

function story(logger) {
  logger.debug('connecting', { port: 80 });
  logger.info('a');
  logger.child({ name: 'db.pool' }).info('b');
  logger.child({ name: 'dbx' }).info('a');
  logger.child({ name: 'db:read' }).warn('slow', 250);
  logger.error('failed', boom);
}

describe('a chain', () => {
  for (const [passing, failing] of [
    [(it) => it, (it) => it.trace],
    [(it) => it.debug, (it) => it.fatal],
    [(it) => it.any.times(6), (it) => it.any.times(5)],
    [(it) => it.level('WARNING').once(), (it) => it.level('critical').once()],
    [(it) => it.level(50).error, (it) => it.level(10)],
    [(it) => it.atOrAbove('warn').twice(), (it) => it.atOrAbove('info').twice()],
    [(it) => it.atOrAbove('warn').warn.once(), (it) => it.atOrAbove('fatal')],
    [(it) => it.from('db').twice(), (it) => it.from('d')],
    [(it) => it.from('db').from('db.pool').once(), (it) => it.from('db.pool.x').from('db')],
    [(it) => it.with('a').twice(), (it) => it.times(3).with('a')],
    [(it) => it.with('a').with('a').with(/a/), (it) => it.with('a').with(/b/)],
    [(it) => it.with({ name: 'dbx' }).with('a'), (it) => it.with({ name: 'db' })],
    [(it) => it.withArgs('slow', 250), (it) => it.withArgs('slow')],
    [(it) => it.withFields({ port: 80 }), (it) => it.info.withFields({ port: 80 })],
    [(it) => it.withError().once(), (it) => it.warn.withError()],
    [(it) => it.withError(TypeError), (it) => it.withError(RangeError)],
    [(it) => it.fatal.never(), (it) => it.error.never()],
    [(it) => it.info.atLeast(3), (it) => it.info.atLeast(4)],
    [(it) => it.info.atMost(3), (it) => it.info.atMost(2)],
    [(it) => it.fatal.atMost(1), (it) => it.fatal.atLeast(1).atMost(1)],
    [(it) => it.info.atMost(4).atLeast(2), (it) => it.info.atMost(2).atMost(9)],
    [(it) => it.info.atLeast(0).atMost(3), (it) => it.info.atLeast(4).atLeast(1)],
    [(it) => it.fatal.optional().twice(), (it) => it.error.optional().twice()],
    [(it) => it.inOrder(['a', 'a', /slow/]), (it) => it.inOrder(['b', 'a', 'a'])],
    [(it) => it.inOrder(['b']).inOrder(['a']), (it) => it.inOrder(['b']).inOrder(['c'])],
    [(it) => it.info.exactly(['a', 'b', 'a']), (it) => it.info.exactly(['a', 'b'])],
    [(it) => it.fatal.exactly([]), (it) => it.error.exactly([])],
    [(it) => it.inAnyOrder([/a|b/, 'a', 'a']), (it) => it.inAnyOrder(['b', 'b'])],
    [
      (it) => it.inAnyOrder([{ message: 'a', name: 'dbx' }, 'a']),
      (it) => it.inAnyOrder(['a', { message: 'a', name: 'db.pool' }]),
    ],
    [
      (it) => it.inAnyOrder([{ name: 'dbx' }, { level: 'warn' }]),
      (it) => it.inAnyOrder(['a', { name: 'a' }]),
    ],
    [(it) => it.info.times(3).inAnyOrder(['b']), (it) => it.info.twice().inAnyOrder(['b'])],
    [(it) => it.info.satisfy((all) => all.length === 3), (it) => it.satisfy(() => false)],
    [(it) => it.fatal.satisfy(() => true), (it) => it.fatal.once().satisfy(() => true)],
    [
      (it) => it.satisfy((all) => all.splice(0).length > 0).satisfy((all) => all.length === 6),
      (it) => it.satisfy(() => false).satisfy(() => true),
    ],
  ]) {
    const name = (chain) => String(chain).replace('(it) => ', '');
    it(`holds for ${name(passing)}, and not for ${name(failing)}`, () => {
      const outcome = (chain) => holds((logger) => [chain(expectLogs(logger)), story(logger)]);
      expect([passing, failing].map(outcome)).to.deep.equal([true, false]);
    });
  }

  it('can be kept and branched, and each branch is checked', () => {
    const branches = (first, second) => (logger) => {
      const info = expectLogs(logger).info;
      info.with(first);
      info.with(second);
      story(logger);
    };
    passes(branches('a', 'b'));
    fails("with 'x'", branches('x', 'b'));
    fails("with 'y'", branches('a', 'y'));
  });

  it('is no check of its own once it has a branch', () =>
    passes((logger) => {
      const warnings = expectLogs(logger).warn;
      warnings.never();
    }));

  it('covers one source, or with no argument all of them, later ones included', () =>
    passes((logger) => {
      expectLogs().info.exactly(['first', 'second']);
      expectLogs(logger).info.exactly(['first']);
      logger.info('first');
      spyLogger().info('second');
    }));

  it('can be declared before any source, if one comes', () => {
    const body = (logger) => {
      restoreLogger(logger);
      expectNoLogs('warn');
      spyLogger().warn('late');
    };
    fails('found 1', body);
  });

  it('keeps the filter of the view that it is given', () => {
    const count = (n) => (logger) => {
      expectLogs(logsOf(logger).filter('a')).times(n);
      story(logger);
    };
    passes(count(2));
    fails('found 2', count(6));
  });

  it('still runs after its logger is restored', () => {
    const body = (message) => (logger) => {
      expectLogs(logger).exactly([message]);
      expectLogs().exactly([message]);
      logger.info('seen');
      restoreLogger(logger);
      logger.info('unseen');
    };
    passes(body('seen'));
    fails('step 1 never came', body('unseen'));
  });

  it('can be printed, and returned from an async function', () =>
    passes(async (logger) => {
      const chain = expectLogs(logger).never();
      expect(inspect(chain) + JSON.stringify(chain) + chain).to.be.a('string');
      return chain;
    }));

  describe('muted', () => {
    it('keeps later selected calls from the logger, and no others', () =>
      passes(() => {
        const logger = spyLogger(plainLogger());
        logger.warn('retry 0');
        expectLogs(logger).muted().warn.with(/retry/).times(2);
        logger.warn('retry 1');
        logger.warn('other');
        logger.info('retry 2');
        expect(logger.calls.map(([, text]) => text)).to.deep.equal(['retry 0', 'other', 'retry 2']);
        expect(logger.warn).to.have.callCount(3);
      }));

    it('leaves other loggers alone, and ends with its block', () =>
      passes(() => {
        const [logger, other] = [spyLogger(plainLogger()), spyLogger(plainLogger())];
        expectLogs(logger)
          .muted()
          .during(() => [logger.info('in'), other.info('other')]);
        logger.info('out');
        expect([...logger.calls, ...other.calls].join(' ')).to.equal('info,out info,other');
      }));

    it('goes on while eventually waits', () =>
      passes(async () => {
        const logger = spyLogger(plainLogger());
        setTimeout(() => logger.info('late'));
        await expectLogs(logger).muted().eventually();
        expect(logger.calls).to.deep.equal([]);
      }));

    it('shows a predicate the earlier records first', () => {
      const seen = [];
      passes((logger) => {
        logger.info('a');
        expectLogs(logger)
          .with((message) => seen.push(message) > 0)
          .muted();
        logger.info('b');
      });
      expect(seen).to.deep.equal(['a', 'b']);
    });

    it("lets a call through on a matcher's throw, which surfaces when it settles", () => {
      const logger = plainLogger();
      let asked = 0;
      const fault = () => {
        asked++;
        throw boom;
      };
      thrown(TypeError, 'boom', () =>
        passes(() => {
          expectLogs(spyLogger(logger)).with(fault).muted();
          expect(logger.info('hi')).to.equal(1);
        }),
      );
      expect(asked).to.equal(1);
    });
  });
});

describe('expectNoLogs', () => {
  for (const [name, args, outcome] of [
    ['anything', () => [], false],
    ['a level that came', () => ['warn'], false],
    ['a level below one that came', () => ['trace'], false],
    ['a level above all that came', () => ['fatal'], true],
    ['a number', () => [60], true],
    ['a match at a higher level', () => ['info', 'failed'], false],
    ['a match at a lower level', () => ['info', 'connecting'], true],
    ['a source', (logger) => [logger], false],
    ['another source', () => [spyLogger()], true],
    ['a source and a match', (logger) => [logger, 'any', containing('slo')], false],
    ['a text that occurs only at a lower level', (logger) => [logger, 'info', 'connect'], true],
    ['a text that occurs only in another source', () => [spyLogger(), 'any', 'connect'], true],
    ['the empty message', () => ['any', ''], true],
    ['a name that occurs only in a message', () => ['any', { name: 'connect' }], true],
  ]) {
    it(`${outcome ? 'holds' : 'fails'} for ${name}`, () => {
      expect(holds((logger) => [expectNoLogs(...args(logger)), story(logger)])).to.equal(outcome);
    });
  }

  it("one logger's own level ranks the records of another", () => {
    const body = (level) => (logger) => {
      spyLogger({ audit() {} }, { levels: { audit: { level: 'audit', rank: 35 } } });
      logger[level]('a');
      expectNoLogs('audit');
      expectLogs().level('audit').never();
    };
    passes(body('info'));
    fails('no logs at audit or above, found 1', body('warn'));
  });

  it('a negative check on defined values passes', () =>
    passes((logger) => {
      logger.info('a', { id: 1 });
      expectNoLogs('any', { fields: { id: 2 } });
      expectNoLogs('any', ['a', undefined]);
    }));
});

describe('assertLogged and assertNothingLogged', () => {
  it('check at once, with no sandbox', () => {
    const logger = spyLogger();
    try {
      assertNothingLogged(logger);
      thrown(LogAssertionError, 'expected at least 1 log, found none', () => assertLogged(logger));
      story(logger);
      expect(assertLogged(logger).message).to.equal('connecting');
      expect(assertLogged(logger, 'info', { name: /db/ }).message).to.equal('b');
      thrown(LogAssertionError, 'but at error', () => assertLogged(logger, 'warn', 'failed'));
      assertNothingLogged(logger, 'fatal');
      assertNothingLogged(logger, 'warn', 'b');
      thrown(LogAssertionError, 'found 1', () => assertNothingLogged(logger, 'warn', 'failed'));
    } finally {
      restoreLogger(logger);
    }
  });
});
