import { runInNewContext } from 'node:vm';
import { containing, expectLogs, expectNoLogs, logsOf } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, holds, passes, refuses, thrown } from '../support/checks';
import { importedSinon } from '../support/imported.mjs';

class Timeout extends Error {}
class User {
  id = 7;
}
const boom = new Timeout('boom');
const cycle = () => {
  const node = { id: 1 };
  return Object.assign(node, { self: node });
};
const foreign = runInNewContext('new TypeError("far")');

/** What is tried, the call, matches that hold, and matches that do not. */
const CASES = [
  ['a string', ['user saved'], ['user saved'], ['user', 'User saved', 'user saved ', '']],
  ['a regex', ['user saved'], [/saved/, /SAVED/i, /SAVED/gi, /saved/y], [/^saved/, /SAVED/g]],
  ['containing', ['a (b) c'], [containing('(b)')], [containing('B'), containing('a.')]],
  [
    'a predicate',
    ['hi', { a: 1 }],
    [(message, record) => message === 'hi' && record.fields.a === 1],
    [(message) => message === 'bye'],
  ],
  [
    'a Sinon matcher of either copy',
    ['hello'],
    [sinon.match('ell'), importedSinon.match(/^h/), sinon.match.string.and(sinon.match('o'))],
    [sinon.match('x'), importedSinon.match.number],
  ],
  [
    'arguments',
    ['hi', { a: [1, 2] }, boom],
    [
      ['hi', { a: [1, 2] }, boom],
      [/h/, { a: [1, (n) => n === 2] }, Timeout],
      [containing('i'), sinon.match({ a: sinon.match.array }), Error],
    ],
    [
      [],
      ['hi'],
      ['hi', { a: [1, 2] }, boom, undefined],
      ['hi', {}, boom],
      ['hi', { a: [1] }, boom],
      ['hi', { a: { 0: 1, 1: 2 } }, boom],
      ['hi', { a: [1, 2], b: undefined }, boom],
      ['hi', { a: [1, 2] }, TypeError],
      ['hi', Error, boom],
      [{}, { a: [1, 2] }, boom],
    ],
  ],
  [
    'values that have no keys',
    [new Date(5), new Map([[1, 2]]), NaN, 0, null],
    [[new Date(5), new Map([[1, 2]]), NaN, -0, null]],
    [
      [new Date(6), new Map([[1, 2]]), NaN, 0, null],
      [{}, new Map([[1, 2]]), NaN, 0, null],
      [new Date(5), new Map(), NaN, 0, null],
      [new Date(5), new Map([[1, 2]]), NaN, '0', null],
      [new Date(5), new Map([[1, 2]]), NaN, 0, {}],
    ],
  ],
  [
    'fields',
    ['hi', { user: new User(), tags: ['a', 'b'], n: 5, none: undefined, re: /x/ }],
    [
      { fields: { n: 5 } },
      { fields: { user: { id: 7 }, none: undefined } },
      { fields: { tags: ['a', /b/], n: sinon.match.number, re: /x/ } },
      { fields: sinon.match.has('n') },
    ],
    [
      { fields: { n: '5' } },
      { fields: { n: /5/ } },
      { fields: { n: {} } },
      { fields: { n: containing('5') } },
      { fields: { n: 5, user: { id: 8 } } },
      { fields: { user: [] } },
      { fields: { tags: ['a'] } },
      { fields: { tags: {} } },
      { fields: { other: undefined } },
      { fields: { other: sinon.match.any } },
      { fields: { other: () => true } },
    ],
  ],
  [
    'an object with a test method, which is no matcher',
    [{ a: 1 }],
    [],
    [[{ test: () => true }], [{ and: () => true }]],
  ],
  ['cycles', [{ node: cycle() }], [{ fields: { node: cycle() } }], [[{ node: { id: 1 } }]]],
  [
    'one pattern in two places',
    [{ a: { id: 1 }, b: { id: 2 } }],
    [],
    [((same) => ({ fields: { a: same, b: same } }))({ id: 1 })],
  ],
  [
    'a getter that throws',
    [
      {
        get a() {
          throw new Error('no');
        },
      },
    ],
    [],
    [{ fields: { a: sinon.match.any } }, { fields: { a: undefined } }],
  ],
  [
    'an error',
    ['failed', boom],
    [boom, Timeout, Error, 'boom', /oo/, containing('oo'), sinon.match.instanceOf(Timeout)]
      .concat((error) => error === boom)
      .map((error) => ({ error })),
    [new Timeout('boom'), TypeError, class Timeout extends Error {}, 'failed', 'bo', /x/]
      .concat(containing('x'), () => false)
      .map((error) => ({ error })),
  ],
  ['no error', ['failed'], [], [{ error: Error }, { error: () => true }, { error: /^/ }]],
  [
    'an error of another realm',
    [foreign],
    [{ error: TypeError, message: 'far' }, { error: Error }],
    [{ error: RangeError }],
  ],
  [
    'several keys',
    ['hi', { a: 1 }],
    [
      { level: 'INFO', name: '', message: /h/, fields: { a: 1 }, args: ['hi', { a: 1 }] },
      { level: 30 },
      { level: 'any' },
      { name: (name) => name === '' },
    ],
    [
      { level: 'warning', message: 'hi' },
      { level: 'debug' },
      { level: 'info', message: 'ho' },
      { name: 'hi', message: 'hi' },
      { name: /./ },
    ],
  ],
];

describe('the match grammar', () => {
  for (const [name, call, accepted, rejected] of CASES) {
    it(`reads ${name}`, () => {
      const outcome = (match) =>
        holds((logger) => {
          logger.info(...call);
          expectLogs(logger).with(match);
        });
      expect(accepted.map(outcome)).to.deep.equal(accepted.map(() => true));
      expect(rejected.map(outcome)).to.deep.equal(rejected.map(() => false));
    });
  }

  it('keeps no state in a g or y regex', () => {
    const regex = /a/g;
    passes((logger) => {
      for (let i = 0; i < 3; i++) logger.info('a', { x: 'a' });
      expectLogs(logger).with(regex).withFields({ x: regex }).with(/a/y).times(3);
    });
    expect(regex.lastIndex).to.equal(0);
  });

  it('copies a pattern when it is declared', () => {
    const wanted = { a: 1 };
    const outcome = holds((logger) => {
      expectLogs(logger).withFields(wanted);
      wanted.a = 2;
      logger.info(wanted);
    });
    expect(outcome).to.equal(false);
  });

  describe('a predicate', () => {
    for (const [name, use] of Object.entries({
      with: (chain, test) => chain.with(test),
      inOrder: (chain, test) => chain.inOrder(['b', test, test]),
      inAnyOrder: (chain, test) => chain.inAnyOrder([test, 'a', test]),
      withFields: (chain, test) => chain.withFields({ deep: [{ id: test }] }),
      withError: (chain, test) =>
        chain.withError(function (error) {
          return test(error.message);
        }),
    })) {
      it(`in ${name} sees each selected record once, in log order`, () => {
        const seen = [];
        passes((logger) => {
          const chain = use(expectLogs(logger), (text) => seen.push(text) > 0).info;
          for (const id of 'abcd') logger.info(id, { deep: [{ id }] }, new Error(id));
          logger.debug('not selected');
          chain.verify();
          chain.atLeast(1);
        });
        expect(seen).to.deep.equal([...'abcd']);
      });
    }

    it('is asked apart for the name and for the message', () =>
      passes((logger) => {
        const isHi = (text) => text === 'hi';
        logger.info('hi');
        expectLogs(logger).with(isHi).with({ name: isHi }).never();
        expectLogs(logger).with({ name: isHi }).with(isHi).never();
      }));

    it('surfaces its throw, in a negative check too', () => {
      const fault = () => {
        throw boom;
      };
      const error = thrown(Timeout, 'boom', () =>
        passes((logger) => {
          expectNoLogs('any', fault);
          logger.info('hi');
        }),
      );
      expect(error).to.equal(boom);
    });

    for (const [name, answer] of Object.entries({
      nothing: () => {},
      'a truthy value': () => 1,
      'a promise': () => Promise.reject(new Error('unheard')),
    })) {
      it(`may not return ${name}`, () =>
        refuses(/returned .* It must return true or false, and cannot be async/, (logger) => {
          logger.info('hi');
          expectLogs(logger).with(answer).never();
        }));
    }
  });

  for (const [match, message] of [
    [
      {},
      'An empty match holds for every record. Give one of: level, name, message, fields, error, args.',
    ],
    [{ userId: 1 }, /no key 'userId'\. Use one of: level, .* goes inside fields/],
    [{ message: undefined }, 'The message of this match is undefined'],
    [{ fields: {} }, 'Empty fields match every record'],
    [{ fields: [1] }, 'The fields to match must be an object, not [ 1 ]'],
    [{ args: 'a' }, "The args to match must be an array, not 'a'"],
    [{ error: 5 }, /Cannot match an error against 5\. Use an instance/],
    [{ level: null }, "Expected a level such as 'warn'"],
    [5, /Cannot match a message against 5\. Use a string, .* Sinon matcher\.$/],
    [null, 'Cannot match a message against null'],
    [boom, 'For an error, use { error }.'],
    [Timeout, 'For an error, use { error }.'],
  ]) {
    it(`refuses with: ${message}`, () => {
      refuses(message, (logger) => expectLogs(logger).with(match));
      refuses(message, (logger) => logsOf(logger).filter(match));
    });
  }

  it('refuses containing() without text', () => {
    refuses("containing() needs some text to look for, but got ''", () => containing(''));
    refuses('but got /a/', () => containing(/a/));
  });

  it('a predicate beside a level sees the records in log order', () =>
    passes((logger) => {
      const seen = [];
      const message = (text) => seen.push(text) > 0 && text !== 'a';
      for (const text of 'abc') logger.info(text);
      expectLogs(logger)
        .inOrder(['b', { level: 'info', message }])
        .verify();
      expect(seen).to.deep.equal(['a', 'b', 'c']);
    }));

  it('one predicate answers for a name and for a message apart', () =>
    fails('found none', (logger) => {
      const isDb = (text) => text === 'db';
      logger.child({ name: 'db' }).info('up');
      expectLogs(logger).with({ name: isDb, message: isDb });
    }));

  it('an Error class of another realm matches by name, and matches only errors', () => {
    const body = (value) => (logger) => {
      logger.info('a', value);
      expectLogs(logger).withArgs('a', runInNewContext('TypeError'));
    };
    passes(body(new TypeError()));
    for (const value of [new RangeError(), null, TypeError.prototype])
      fails('found none', body(value));
  });

  it('an instance that cannot be compared matches nothing', () =>
    fails('found none', (logger) => {
      class Box {}
      const get = () => expect.fail('unreadable');
      logger.info('a', Object.defineProperty(new Box(), 'size', { enumerable: true, get }));
      expectLogs(logger).withArgs('a', Object.assign(new Box(), { size: 1 }));
    }));
});
