import { Session } from 'node:inspector';
import { expectLogs, expectNoLogs, spyEveryLogger, spyLogger } from 'expect-logs';
import pino from 'pino';
import pino8 from 'pino8';
import pino9 from 'pino9';
import sinon from 'sinon';
import { expect, passes, refuses } from '../support/checks';
import { passesInMocha } from '../support/in-process';
import { sink } from '../support/loggers';
import { ROOT, run } from '../support/project';

describe('the earlier children of a silent logger', () => {
  afterEach(() => sinon.restore());

  for (const [name, pino] of Object.entries({ pino8, pino9 })) {
    it(`are seen with one search of the heap at most, in ${name}`, () => {
      const connect = sinon.spy(Session.prototype, 'connect');
      for (let test = 0; test < 3; test++) {
        const root = pino({ level: 'silent' });
        const grandchild = root.child({ a: 1 }).child({ b: 2 });
        const stranger = pino({ level: 'silent' }).child({});
        passes(() => {
          expectLogs(spyLogger(root)).withFields({ a: 1, b: 2 }).exactly(['a']);
          grandchild.error('a');
          stranger.error('b');
        });
      }
      expect(connect.callCount).to.be.at.most(1);
    });
  }

  it('are named as unseen where there is no inspector', async () => {
    const script = `
      const { expectLogs, expectNoLogs, spyEveryLogger, spyLogger, withLogSandbox } = require('expect-logs');
      withLogSandbox(() => {
        const logger = spyLogger(require('pino9')({ level: 'silent' }));
        logger.info('a');
        expectLogs(logger).exactly(['a']);
      });
      withLogSandbox(() => void expectNoLogs(spyEveryLogger(require('pino'))));`;
    const flag = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const { output } = await run(ROOT, ['node', flag, '--allow-fs-read=*', '-e', script]);
    expect(output).to.include("expect-logs: Node's inspector is not available");
    expect(output).to.include("LogUsageError: Node's inspector is not available");
  });
});

describe('where the inspector refuses to connect', () => {
  let connect;
  beforeEach(() => (connect = sinon.stub(Session.prototype, 'connect').throws()));
  afterEach(() => connect.restore());

  it('a negative check on every logger is refused, and a positive one is judged', () => {
    refuses("Node's inspector is not available", () => void expectNoLogs(spyEveryLogger(pino)));
    passes(() => {
      expectLogs(spyEveryLogger(pino)).with('a');
      pino(sink()).info('a');
    });
  });

  it('silent loggers that hide their children get one notice in all', async () => {
    const { stderr } = await passesInMocha((library) => {
      for (const title of ['first', 'second'])
        it(title, () => void library.spyLogger(pino9({ level: 'silent' }, sink())));
    });
    expect(stderr.match(/^expect-logs: Node's inspector is not available/gm)).to.have.length(1);
  });
});
