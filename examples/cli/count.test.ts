import { expect } from 'chai';
import { expectLogs, expectNoLogs, watchOutput } from 'expect-logs';
import { main } from './count';

describe('a command-line tool', () => {
  it('prints its result', () => {
    const output = watchOutput(undefined, { passthrough: false });

    expect(main(['one two three'])).to.equal(0);

    expect(output.text).to.equal('3 words');
  });

  it('complains on stderr alone', () => {
    const stdout = watchOutput(undefined, { only: 'stdout' });
    const stderr = watchOutput(undefined, { only: 'stderr', passthrough: false });

    expect(main([])).to.equal(2);

    expectLogs(stderr).exactly([{ level: 'error', message: 'nothing to count' }, /^Usage: /]);
    expectNoLogs(stdout, 'any');
  });
});
