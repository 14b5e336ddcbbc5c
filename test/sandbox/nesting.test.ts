import {
  configureLogs,
  createLogSandbox,
  expectLogs,
  expectNoLogs,
  LogUsageError,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import { expect, fails, passes, refuses, thrown, wait } from '../support/checks';
import { plainLogger } from '../support/loggers';

describe('a sandbox inside another', () => {
  it('leaves an inherited failOn to the outer one, whose checks may match later', () =>
    passes(
      (logger) => {
        withLogSandbox(() => logger.warn('a'));
        expectLogs(logger).warn.once();
      },
      { failOn: 'warn' },
    ));

  it('leaves it a record that none of them matches', () =>
    fails('failOn', (logger) => withLogSandbox(() => logger.warn('a')), { failOn: 'warn' }));

  it('has the last word on the records that its own failOn has judged', () =>
    passes((logger) => withLogSandbox(() => logger.warn('a'), { failOn: 'error' }), {
      failOn: 'warn',
    }));

  it('enforces a failOn of its own', () =>
    fails('failOn', (logger) => withLogSandbox(() => logger.warn('a'), { failOn: 'warn' })));

  it('is muted by a check of the outer one', () =>
    passes(() => {
      const logger = spyLogger(plainLogger());
      expectLogs(logger).warn.muted();
      withLogSandbox(() => logger.warn('a'));
      expect(logger.calls).to.deep.equal([]);
    }));

  it('adds its masked keys to those around it', () => {
    const body = (logger) =>
      withLogSandbox(() => [logger.info('a', { pin: 'one1', key: 'two2' }), expectNoLogs()], {
        mask: { keys: ['key'] },
      });
    expect(fails('found 1', body, { mask: { keys: ['pin'] } }).message).not.to.match(/one1|two2/);
  });

  it('shows what no mask names, when each mask has one kind of list', () => {
    const body = (logger) =>
      withLogSandbox(() => [logger.info('one1 three3', { key: 'two2' }), expectNoLogs()], {
        mask: { keys: ['key'] },
      });
    const { message } = fails('three3', body, { mask: { values: ['one1'] } });
    expect(message).not.to.match(/one1|two2/);
  });

  it("shows an error's logs once", () => {
    const body = (logger) => withLogSandbox(() => [logger.info('a'), expect.fail('own')]);
    expect(thrown(Error, 'own', () => passes(body)).stack.match(/Logs:/g)).to.have.length(1);
  });

  it('gives the outer one what its work logs after it has ended', () =>
    passes(async (logger) => {
      let work;
      withLogSandbox(() => void (work = wait(1).then(() => logger.info('a'))));
      await work;
      expectLogs(logger).once();
    }));

  it('by hand that is closed twice is checked once', () =>
    passes((logger) => {
      const sandbox = createLogSandbox({ failOn: 'warn' });
      logger.warn('a');
      sandbox.discard();
      expect(sandbox.close()).to.equal(undefined);
    }));

  it('that is still running has none of its checks settled', async () => {
    let block;
    const { message } = refuses('still running', (logger) => {
      block = withLogSandbox(() => [expectLogs(logger).once(), wait(1)][1]);
    });
    expect(message).not.to.include('expected 1');
    await block;
  });
});

it('a callback that has lost its context declares its check in the one open block', async () => {
  let release;
  const outsider = new Promise((resolve) => (release = resolve)).then((logger) => {
    expectLogs(logger).once();
  });
  await fails('expected 1 log', (logger) => [release(logger), outsider][1]);
});

it('an error of a call names that call', () => {
  thrown(LogUsageError, 'withLogSandbox() needs a function', () => withLogSandbox(7));
  for (const [name, call] of Object.entries({
    withLogSandbox: (options) => withLogSandbox(() => {}, options),
    createLogSandbox,
    configureLogs,
    spyLogger: (options) => spyLogger(undefined, options),
  })) {
    thrown(LogUsageError, `${name}() has no option`, () => call({ wrong: true }));
  }
});
