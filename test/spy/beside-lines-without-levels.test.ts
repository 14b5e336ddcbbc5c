import { expectLogs, logStream } from 'expect-logs';
import { passes, refuses } from '../support/checks';

describe('a check by level on all sources, beside a stream whose lines show none,', () => {
  const beside = (check) => (logger) => {
    logStream().write('plain\n');
    logger.warn('a');
    check(expectLogs().warn);
  };

  it('passes if it has found enough', () => passes(beside((it) => void it.atLeast(1))));

  it('is refused if one of those lines could break it', () => {
    for (const check of [(it) => it.once(), (it) => it.with('b').satisfy(() => true)])
      refuses('no line of the stream shows one', beside(check));
  });
});
