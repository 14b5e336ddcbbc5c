import { expect as jestExpect } from 'expect';
import { anywhere, containing, expectLogs, expectNoLogs } from 'expect-logs';
import jasmineCore from 'jasmine-core';
import sinon from 'sinon';
import { expect, holds, passes } from '../support/checks';
import { written } from '../support/lines';

const COLOURED = '\x1b[31mdone\x1b[39m';
const NO_ESCAPE = new RegExp(String.raw`^[^\x1b]+$`);

/** Whether the match holds for a coloured text, and for a plain one. */
const verdicts = (match, log = (logger, text) => logger.info(text)) =>
  [COLOURED, 'done'].map((text) =>
    holds((logger) => [log(logger, text), expectLogs(logger).exactly([match])]),
  );

describe('a pattern that names the escape character gets the text as it was logged', () => {
  for (const [spelling, flags] of [
    ['\\x1b'],
    ['\\x1B'],
    ['\\u001b'],
    ['\\u{1b}', 'u'],
    ['\\u{001B}', 'u'],
    ['\\033'],
    ['\\c['],
    ['\x1b'],
    ['\\x00-\\x1f'],
    ['\\p{Cc}', 'u'],
  ]) {
    it(`when it is spelled ${JSON.stringify(spelling)}`, () =>
      expect(verdicts(new RegExp(`^[^${spelling}]+$`, flags))).to.eql([false, true]));
  }

  for (const [where, match, log] of [
    ['in the arguments', [NO_ESCAPE]],
    ['in a field', { fields: { step: NO_ESCAPE } }, (it, step) => it.info('a', { step })],
    ['for an error', { error: NO_ESCAPE }, (it, text) => it.error(new Error(text))],
    ['in anywhere', anywhere(new RegExp(String.raw`^[^\x1b]*done`))],
    ['in anywhere as an argument', [anywhere(NO_ESCAPE)]],
    ["in Jest's matcher", jestExpect.stringMatching(NO_ESCAPE)],
    ["in Jasmine's matcher", jasmineCore.jasmine.stringMatching(NO_ESCAPE)],
    ["in Sinon's matcher", sinon.match(NO_ESCAPE)],
  ]) {
    it(where, () => expect(verdicts(match, log)).to.eql([false, true]));
  }

  it('and so finds the codes', () => {
    for (const match of [
      COLOURED,
      containing('\x1b[31m'),
      [containing('\x1b[31m')],
      anywhere('\x1b[31m'),
      jestExpect.not.stringMatching(NO_ESCAPE),
    ])
      expect(verdicts(match), String(match)).to.eql([true, false]);
  });

  it('when it is a string, and the text has an escape that is no colour code', () =>
    passes((logger) => {
      logger.info(`${COLOURED} \x1b`);
      for (const match of ['done \x1b', containing('done \x1b'), [containing('done \x1b')]])
        expectNoLogs('any', match);
    }));

  it('when the text is the message of a line of JSON behind a prefix', () => {
    const line = (msg) => `shop@1 > ${JSON.stringify({ level: 30, msg })}\n`;
    const matches = (text) => holds(() => expectLogs(written(line(text))).with(NO_ESCAPE));
    expect([COLOURED, 'done'].map(matches)).to.eql([false, true]);
  });

  it('among many steps of inAnyOrder', () => {
    const plain = Array.from({ length: 30 }, (_, index) => `step ${index}`);
    const matches = (last) =>
      holds((logger) => {
        for (const text of [COLOURED, ...plain]) logger.info(text);
        expectLogs(logger).inAnyOrder([...plain, last]);
      });
    const steps = ['done', COLOURED, '\x1b[32mdone\x1b[39m', new RegExp(String.raw`^done\x1b?$`)];
    expect(steps.map(matches)).to.eql([true, true, false, false]);
  });
});

it('a pattern that only seems to name the escape character also gets the plain text', () => {
  for (const match of [/^done(\\x1b)?$/, /^done(x1b|033)?$/, /^[\x20-\x7e]+$/, /^\p{L}+$/u])
    expect(verdicts(match), String(match)).to.eql([true, true]);
});
