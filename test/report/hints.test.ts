import { expectLogs, expectNoLogs, spyLogger, watchStream } from 'expect-logs';
import pino from 'pino';
import { expect, fails, passes, refuses } from '../support/checks';

describe('a likely mistake', () => {
  it('of awaiting a chain is answered with eventually()', async () => {
    const { message } = await fails('end it with eventually()', async (log) => {
      await expectLogs(log).with('x');
    });
    expect(message).not.to.include('another instance');
  });

  it('is not suspected of an awaited chain that holds, or that found too much', async () => {
    await passes(async (log) => void (log.info('x'), await expectLogs(log).with('x')));
    const { message } = await fails('forbidden', async (log) => {
      log.info('x');
      await expectNoLogs(log);
    });
    expect(message).not.to.include('eventually');
  });

  it('of giving a part of the message is answered with containing()', () => {
    fails("says 'placing order 1'; for a part of it, use containing()", (log) => {
      log.info('placing order 1');
      expectLogs(log).with('placing order');
    });
  });

  for (const [fix, mistake] of [
    ['give the logger: expectLogs(logger).info', (log) => expectLogs(log.info)],
    ['If it is a method, give its logger', () => spyLogger(console.info)],
    ["one array, as in inOrder(['a', 'b'])", (log) => expectLogs(log).inOrder('a', 'b')],
    ["one array, as in exactly(['a', 'b'])", (log) => expectLogs(log).exactly('a', 'b')],
    ['spyLogger(pino()), or use spyEveryLogger(pino)', () => spyLogger(pino)],
    ['still a promise. Await it.', () => spyLogger(Promise.resolve(console))],
    ['End the chain with never()', (log) => expectLogs(log).not],
    ['Use withArgs()', (log) => expectLogs(log).calledWith],
    ['Use .info', (log) => expectLogs(log).log],
    ["level('…')", (log) => expectLogs(log).verbose],
    ['got an instance of Promise. Pass () =>', (log) => expectLogs(log).during(Promise.resolve())],
    ['got an instance of AbortController.', () => watchStream(new AbortController())],
  ]) {
    it(`is answered with: ${fix}`, () => void refuses(fix, mistake));
  }
});
