import { expect as jestExpect } from 'expect';
import { anywhere, containing, expectLogs, expectNoLogs, logsOf } from 'expect-logs';
import jasmineCore from 'jasmine-core';
import sinon from 'sinon';
import { expect, fails, passes } from '../support/checks';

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
