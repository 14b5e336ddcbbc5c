import {
  assertLogged,
  assertNothingLogged,
  createLogSandbox,
  expectNoLogs,
  waitForLogs,
  watchLogFile,
} from 'expect-logs';
import winston from 'winston';
import { fails, passes, refuses } from '../support/checks';
import { newFile } from '../support/folders';

describe('waitForLogs()', () => {
  function logError() {
    const filename = newFile();
    const logs = watchLogFile(filename);
    winston.createLogger({ transports: new winston.transports.File({ filename }) }).error('lost');
    return logs;
  }

  it('brings a held line to a check that cannot wait', async () => {
    const checking = (check) => async () => {
      const logs = logError();
      await waitForLogs();
      check(logs, 'error', 'lost');
    };
    await passes(checking(assertLogged));
    await fails('found 1', checking(assertNothingLogged));
  });

  it('brings it to the close of a hand-made sandbox', () =>
    fails('found 1', async () => {
      const sandbox = createLogSandbox();
      expectNoLogs(logError());
      await waitForLogs();
      sandbox.close();
    }));

  it('keeps earlier lines out of a watch that begins after it', () =>
    passes(async () => {
      const filename = newFile();
      winston.createLogger({ transports: new winston.transports.File({ filename }) }).error('old');
      await waitForLogs();
      expectNoLogs(watchLogFile(filename));
    }));

  it('has nothing to wait for on a spy', () =>
    passes(async (logger) => {
      await waitForLogs();
      assertNothingLogged(logger);
    }));

  it('refuses an argument', () =>
    refuses('waitForLogs() would ignore { timeout: 9 }', () => waitForLogs({ timeout: 9 })));
});
