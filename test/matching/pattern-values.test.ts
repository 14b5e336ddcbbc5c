import { expect as jestExpect } from 'expect';
import { expectLogs, expectNoLogs } from 'expect-logs';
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
