import { expect as jestExpect } from 'expect';
import { anywhere, containing, expectLogs, expectNoLogs, logsOf } from 'expect-logs';
import jasmineCore from 'jasmine-core';
import sinon from 'sinon';
import { expect, fails, holds, passes } from '../support/checks';

describe('withExactFields', () => {
  const logged = { id: 7, user: { name: 'ann', tags: ['a'] } };
  const matches = (wanted, fields = logged) =>
    holds((logger) => [logger.info('a', fields), expectLogs(logger).withExactFields(wanted)]);

  it('wants these fields and no others, at every depth', () => {
    expect(
      matches({ id: (it) => it > 0, user: { name: /^a/, tags: [sinon.match.string] } }),
    ).to.equal(true);
    expect(matches({ id: 7 })).to.equal(false);
    expect(matches({ id: 7, user: { name: 'ann' } })).to.equal(false);
    expect(matches({ ...logged, more: 1 })).to.equal(false);
  });

  it('takes {} for none', () =>
    expect([matches({}, {} as never), matches({})]).to.eql([true, false]));

  it('names the field that was not asked for', () =>
    fails(
      "exactly the fields { id: 7 }, found none\n\n  ✘ missing   #1 is the nearest, but fields.note is 'x', which was not asked for",
      (logger) => {
        logger.info('a', { id: 7, note: 'x' });
        expectLogs(logger).withExactFields({ id: 7 });
      },
    ));
});

describe('a message with colour codes', () => {
  const COLOURED = '\x1b[31mfailed:\x1b[39m \x1b[1m3\x1b[22m files';
  const PLAIN = 'failed: 3 files';

  for (const match of [
    PLAIN,
    COLOURED,
    /^failed: 3/,
    containing('failed: 3'),
    anywhere('failed: 3'),
    [PLAIN],
    sinon.match('failed: 3'),
    jestExpect.stringContaining('failed: 3'),
  ]) {
    it(`is matched by ${JSON.stringify(String(match))}`, () => {
      passes((logger) => [
        logger.error(COLOURED),
        expectLogs(logger).with(match).inAnyOrder([match]),
      ]);
      fails('found 1', (logger) => [logger.error(COLOURED), expectNoLogs('any', match)]);
    });
  }

  it('keeps them in its record, and is not what a negated matcher rules out', () =>
    passes((logger) => {
      logger.error(COLOURED);
      expect(logsOf(logger).messages).to.eql([COLOURED]);
      expectNoLogs('any', jestExpect.not.stringContaining('failed: 3'));
    }));
});

it("Jasmine's matchers are run", () => {
  const { jasmine } = jasmineCore;
  const calling = (matcher) => (logger) => [
    logger.info('n', { a: 1, list: [1, { b: 2 }] }),
    expectLogs(logger).withArgs('n', matcher),
  ];
  passes(
    calling(
      jasmine.objectContaining({
        a: jasmine.any(Number),
        list: jasmine.arrayContaining([{ b: 2 }]),
      }),
    ),
  );
  fails('jasmine.objectContaining({ a: 2 })', calling(jasmine.objectContaining({ a: 2 })));
});

it('the nearest miss of withArgs is the call with that message', () =>
  fails(/missing +#2/, (logger) => {
    logger.info('starting', { id: 1 });
    logger.info('order placed', { id: 2 });
    expectLogs(logger).withArgs('order placed', { id: 1 });
  }));
