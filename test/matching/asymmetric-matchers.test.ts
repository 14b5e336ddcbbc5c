import { expect as jestExpect } from 'expect';
import { expectLogs, expectNoLogs } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, holds, passes, refuses } from '../support/checks';

class Session {
  constructor(token) {
    Object.assign(this, { token });
  }
}

jestExpect.extend({ toBeEven: (value) => ({ pass: value % 2 === 0, message: () => '' }) });
const { any, anything, arrayContaining, objectContaining, stringContaining, not } = jestExpect;
const longerThan = (length) => ({ asymmetricMatch: (text) => text.length > length });

function signIn(logger) {
  logger.info('signed in', {
    token: 'a',
    user: { id: 2, roles: ['admin'] },
    err: new RangeError('old'),
  });
}

describe('an asymmetric matcher', () => {
  for (const [name, right, wrong] of [
    ['for the message', stringContaining('signed'), not.stringContaining('signed')],
    ['of your own', longerThan(3), longerThan(30)],
    ['for a name', { name: any(String) }, { name: stringContaining('db') }],
    ['for a field', { fields: { token: any(String) } }, { fields: { token: any(Number) } }],
    [
      'at depth',
      { fields: { user: { id: jestExpect.toBeEven() } } },
      { fields: { user: { id: not.toBeEven() } } },
    ],
    [
      'of your own at depth',
      { fields: { token: longerThan(0) } },
      { fields: { token: longerThan(1) } },
    ],
    [
      'for all fields',
      { fields: objectContaining({ token: 'a' }) },
      { fields: objectContaining({ token: 'b' }) },
    ],
    ['for an argument', ['signed in', anything()], ['signed in', arrayContaining(['admin'])]],
    ['for the error', { error: any(RangeError) }, { error: any(TypeError) }],
    [
      "for the error's message",
      { error: stringContaining('old') },
      { error: not.stringContaining('old') },
    ],
    [
      "for the error's keys",
      { error: objectContaining({ name: 'RangeError' }) },
      { error: not.objectContaining({ name: 'RangeError' }) },
    ],
  ]) {
    it(name, () => {
      passes((logger) => [
        signIn(logger),
        expectLogs(logger).with(right),
        expectNoLogs('info', wrong),
      ]);
      fails('found none', (logger) => [signIn(logger), expectLogs(logger).with(wrong)]);
      fails('found 1', (logger) => [signIn(logger), expectNoLogs(logger, 'info', right)]);
    });
  }

  it('prints by its own description, as a nested Sinon matcher does', () => {
    const fields = {
      token: any(Number),
      user: objectContaining({ id: anything() }),
      at: sinon.match.any,
    };
    const error = fails("fields.token is 'a', not Any<Number>", (logger) => [
      signIn(logger),
      expectLogs(logger).withFields(fields),
    ]);
    expect(error.message).to.include(
      'with fields { token: Any<Number>, user: ObjectContaining { id: Anything }, at: any }',
    );
  });
});

describe('a matcher that cannot be run', () => {
  for (const [message, match] of [
    ['A message is text, so ObjectContaining', objectContaining({ level: 'info' })],
    ['Any<String> is inside a Map, a Set or a class instance', [new Map([['a', any(String)]])]],
    ['typeOf("string") is inside a Map', { fields: { session: new Session(sinon.match.string) } }],
    ['inside a matcher of Jest or Vitest', [objectContaining({ token: sinon.match.string })]],
    ['a matcher of Jest, without its methods', { fields: { token: { ...any(String) } } }],
    ['a matcher of Sinon, without its methods', { fields: { token: { ...sinon.match.string } } }],
    ['a matcher of testdouble', { fields: { token: { __matches: () => true } } }],
    ['a matcher of a schema library', { fields: { token: { '~standard': { version: 1 } } } }],
  ]) {
    it(`is refused: ${message}`, () => refuses(message, () => expectNoLogs('any', match)));
  }
});

describe('a matcher of Jasmine', () => {
  const equalTo = (sample, flip) => ({
    asymmetricMatch: (value, { equals }) => (flip ? equals(value, sample) : equals(sample, value)),
  });

  for (const flip of [false, true]) {
    it(`compares whole values, with a matcher on the ${flip ? 'right' : 'left'}`, () => {
      const accepts = (user) =>
        holds((logger) => {
          logger.info('a', { user });
          expectLogs().withFields({ user: equalTo({ id: jestExpect.any(Number) }, flip) });
        });
      expect([{ id: 1 }, { id: 'a' }, { id: 1, more: 2 }].map(accepts)).to.eql([
        true,
        false,
        false,
      ]);
    });
  }
});

it('a matcher of arrays is no match for a message', () =>
  refuses('A message is text', () => expectNoLogs('any', jestExpect.any(Array))));

it("a matcher of objects is not tried on an error's message", () =>
  passes((logger) => {
    logger.error(new RangeError('a'));
    expectNoLogs('any', { error: jestExpect.not.objectContaining({ name: 'RangeError' }) });
  }));
