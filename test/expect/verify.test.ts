import { expectLogs, expectNoLogs, LogAssertionError } from 'expect-logs';
import { expect, passes, thrown } from '../support/checks';

const messages = (records) => records.map((record) => record.message);

describe('verify', () => {
  it('checks now, and not again', () =>
    passes((logger) => {
      thrown(LogAssertionError, 'found none', () => expectLogs(logger).info.verify());
      expectNoLogs().verify();
      logger.debug('later');
    }));

  it('returns the records that matched', () =>
    passes((logger) => {
      for (const message of 'abc') logger.info(message);
      const matched = (chain) => messages(chain.verify()).join('');
      const all = expectLogs(logger);
      expect(matched(all.with(/a|c/))).to.equal('ac');
      expect(matched(all.inAnyOrder(['c', 'b']))).to.equal('bc');
      expect(matched(all.times(3).inOrder(['b']))).to.equal('abc');
      expect(matched(all.inOrder(['b']).satisfy(() => true))).to.equal('abc');
      expect(matched(all.warn.optional())).to.equal('');
    }));
});
