import { expectLogs } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, holds } from '../support/checks';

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
