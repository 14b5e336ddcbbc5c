import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect as jestExpect } from 'expect';
import { containing, expectLogs } from 'expect-logs';
import { fn } from 'jest-mock';
import sinon from 'sinon';
import { expect, holds } from '../support/checks';
import { ROOT } from '../support/project';

const LOGS = [
  [],
  [['warn', 'a']],
  [['warn', 'a', 1]],
  [
    ['warn', 'cat'],
    ['warn', 'a'],
  ],
  [
    ['warn', 'a'],
    ['warn', 'b'],
    ['error', 'c'],
  ],
  [
    ['error', 'c'],
    ['warn', 'b'],
  ],
];

/** The old assertions of each row of the page, in its order. */
const OLD = [
  [(it) => it.warn.called, (it) => it.toHaveBeenCalled()],
  [(it) => it.warn.notCalled, (it) => it.not.toHaveBeenCalled()],
  [(it) => it.warn.callCount === 2, (it) => it.toHaveBeenCalledTimes(2)],
  [(it) => it.warn.calledWithExactly('a', 1), (it) => it.toHaveBeenCalledWith('a', 1)],
  [(it) => it.warn.calledWith('a')],
  [(it) => it.warn.calledWithMatch('a')],
  [(it) => it.warn.calledOnceWithExactly('a')],
  [
    (it) => it.warn.called && it.warn.lastCall.calledWithExactly('a'),
    (it) => it.toHaveBeenLastCalledWith('a'),
  ],
  [(it) => it.error.called && it.warn.calledBefore(it.error)],
];

function play(logger, calls) {
  for (const [level, ...args] of calls) logger[level](...args);
  return logger;
}

function succeeds(assertion) {
  try {
    assertion();
    return true;
  } catch {
    return false;
  }
}

describe('the equal of a spy assertion', () => {
  const page = readFileSync(join(ROOT, 'docs/coming-from.md'), 'utf8');
  const rows = page
    .split('## Sinon')[1]
    .split('## ')[0]
    .match(/(?<=\| `)(warn\.|expectLogs).*(?=` +\|$)/gm);

  it('is tested for each row', () => expect(rows).to.have.length(OLD.length));

  rows.forEach((code, index) => {
    it(code, () => {
      const [withSinon, withJest] = OLD[index];
      const source = code.replace(/^warn/, 'expectLogs(logger).warn');
      const check = (logger) =>
        new Function('expectLogs', 'containing', 'logger', source)(expectLogs, containing, logger);
      const ours = LOGS.map((calls) => holds((logger) => check(play(logger, calls))));
      expect(ours).to.include.members([true, false]);
      expect(
        LOGS.map((calls) => withSinon(play({ warn: sinon.spy(), error: sinon.spy() }, calls))),
      ).to.eql(ours);
      if (!withJest) return;
      const jestHolds = (calls) =>
        succeeds(() => withJest(jestExpect(play({ warn: fn(), error: fn() }, calls).warn)));
      expect(LOGS.map(jestHolds)).to.eql(ours);
    });
  });
});
