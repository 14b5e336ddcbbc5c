import { expect as jestExpect } from 'expect';
import { anywhere, containing, expectLogs, expectNoLogs, logStream, spyLogger } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, holds, passes, refuses } from '../support/checks';

const nothing = () => {};

describe('a value in a pattern', () => {
  const forbid = (value) => () => expectNoLogs('any', { fields: { value } });
  class RouteMatcher {
    path = '/orders';
    match() {}
    toString() {
      return `the route ${this.path}`;
    }
  }
  // The base class of ts-mockito's matchers, under a name that a minifier could give it.
  class M {
    match() {
      return false;
    }
    toString() {
      return '';
    }
  }
  class Anything extends M {
    match() {
      return true;
    }
  }

  for (const [message, value] of [
    ['a matcher of ts-mockito, which cannot be run here. Use a predicate', new Anything()],
    ['a matcher of ts-mockito', new (class extends Anything {})()],
    ['a matcher of earl', { check: nothing, representation: 'a' }],
    [
      'a Set or a class instance, where it would be compared as data. Use a',
      new Set([sinon.match.any]),
    ],
  ]) {
    it(`is refused: ${message}`, () => refuses(message, forbid(value)));
  }

  for (const [what, value] of Object.entries({
    'a match method': { match: nothing },
    "a matcher's class name": new (class FileMatcher {})(),
    'Matcher inside its class name': new (class MatcherCache extends RouteMatcher {})(),
    "a matcher's class name and methods": new RouteMatcher(),
    "a base class with a matcher's name and methods":
      new (class GlobMatcher extends RouteMatcher {})(),
    'a check method': { check: nothing },
    'test and message as data': { test: 'a', message: 'b' },
    'a test method and more keys': { test: nothing, message: 'b', more: 1 },
    'a test method and a message that is no text': { test: nothing, message: 7 },
    'a schema inside a matcher of Jest': jestExpect.objectContaining({ safeParse: nothing }),
    bytes: new Uint8Array(2),
  })) {
    it(`is data if it only has ${what}`, () => expect(holds(forbid(value))).to.equal(true));
  }

  it("is compared as data if it is the program's own matcher", () => {
    const expectRoute = (route) => (logger) => {
      logger.info('routed', { route: new RouteMatcher() });
      expectLogs(logger).withFields({ route });
    };
    passes(expectRoute(new RouteMatcher()));
    fails('found none', expectRoute(Object.assign(new RouteMatcher(), { path: '/users' })));
  });

  it('differs from a logged one that throws when it is compared', () => {
    const throwing = new Proxy({}, { ownKeys: () => expect.fail('read'), get: () => undefined });
    for (const wanted of [{}, new (class Point {})()]) {
      fails('found none', (logger) => [
        logger.info('a', throwing),
        expectLogs(logger).withArgs('a', wanted),
      ]);
    }
  });

  it('matches itself, though it is a function', () =>
    passes((logger) => {
      logger.info('a', nothing);
      expectLogs(logger).withArgs('a', nothing);
    }));
});

describe('a line with a prefix and a stack', () => {
  const TEXT = 'web-1  | ERROR failed\nweb-1  |     at run (app.js:1:1)\n';
  const matches = (match, text = TEXT) =>
    holds(() => {
      const stream = logStream();
      stream.write(text);
      expectLogs(stream).with(match);
    });

  it('is matched as it was written: whole, or by any of its lines', () => {
    for (const match of [/failed\nweb-1/, /^web-1 +\| +at run/, containing('web-1  | ERROR')]) {
      expect(matches(match), String(match)).to.equal(true);
    }
    for (const match of [/^web-2/, /^w$/]) expect(matches(match)).to.equal(false);
  });

  it('is not searched for a name', () => expect(matches({ name: /ERROR/ })).to.equal(false));

  it('differs in that from a JSON line, of which a regex sees only the message', () =>
    expect(matches(/level/, '{"level":30,"msg":"a"}\n')).to.equal(false));
});

describe('anywhere() that cannot look into a value', () => {
  const closed = {
    get pin() {
      return '1';
    },
  };

  it('names the log, and the way to check it', () =>
    refuses(/in the log 'paid', which is .* watchOutput\(logger\)\.$/, (logger) => {
      logger.info('paid', { card: closed });
      expectNoLogs('any', anywhere('secret'));
    }));

  it('names the place inside a field', () =>
    refuses('cannot look into the value.pin, which is', (logger) => {
      logger.info('paid', { card: closed });
      expectNoLogs('any', { fields: { card: anywhere('secret') } });
    }));

  it('finds no key where there is none', () =>
    passes((logger) => {
      logger.info('paid', { card: 'a' });
      expectNoLogs('any', { fields: { card: anywhere(/^$|^S/) } });
    }));
});

describe('a failure describes', () => {
  const described = (wanted, fields) =>
    fails(wanted, (logger) => expectLogs(logger).withFields(fields));

  it('a predicate by its code, on one line', () => {
    const id = new Function('return (id) => {  \n  \n   return id > 1;\n}')();
    described('{ id: (id) => { return id > 1; } }', { id });
  });

  it('a matcher of your own that has no name', () =>
    described('{ id: a custom matcher }', { id: { asymmetricMatch: () => false } }));

  it('a pattern that holds itself', () => {
    const cycle = { list: [] };
    cycle.self = cycle;
    cycle.list.push(cycle.list);
    described('found none', cycle);
  });
});

it('a matcher of arrays is no match for a message', () =>
  refuses('A message is text', () => expectNoLogs('any', jestExpect.any(Array))));

it("a matcher of objects is not tried on an error's message", () =>
  passes((logger) => {
    logger.error(new RangeError('a'));
    expectNoLogs('any', { error: jestExpect.not.objectContaining({ name: 'RangeError' }) });
  }));

it('a rule is an upper bound, so a dropped record refuses it', () =>
  refuses(
    'dropped',
    (logger) => [logger.debug('a'), logger.info('b'), expectLogs(logger).satisfy(() => true)],
    {
      level: 'info',
    },
  ));

it('a level of its own is ranked for the records of a logger that lacks it', () =>
  passes((logger) => {
    spyLogger({ audit() {} }, { levels: { audit: { level: 'audit', rank: 45 } } });
    logger.warn('below');
    logger.error('above');
    expectLogs().atOrAbove('audit').exactly(['above']);
  }));
