import { expectLogs, expectNoLogs, logStream } from 'expect-logs';
import { expect, passes } from '../support/checks';

describe('the wait for writers at the end of a block', () => {
  it("lets no field of a spy's record change its verdict", () =>
    passes(async (logger) => {
      const job = new (class Job {
        state = 'new';
      })();
      logger.info('queued', { job });
      expectLogs(logger).withFields({ job: { state: 'new' } });
      expectNoLogs(logStream());
      setImmediate(() => (job.state = 'done'));
    }));

  it('goes on for as long as lines keep coming', () =>
    passes(async () => {
      const stream = logStream();
      const write = (left) =>
        void (left && setImmediate(() => stream.write('a\n', () => write(left - 1))));
      expectLogs(stream).times(10);
      write(10);
    }));

  it("is not kept up by a spy's records", async () => {
    let turns = 0;
    let next;
    await passes(async (logger) => {
      const log = () => void [turns++, logger.info('a'), (next = setImmediate(log))];
      expectNoLogs(logStream());
      log();
    });
    clearImmediate(next);
    expect(turns).to.be.below(50);
  });
});
