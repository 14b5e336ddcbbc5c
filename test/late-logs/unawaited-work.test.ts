import { createRequire } from 'node:module';
import { expect, wait } from '../support/checks';
import { inMocha, passesInMocha } from '../support/in-process';

const WARNING = /^expect-logs: after the test "early" had ended, its work made a late log.*/gm;

/**
 * The test "early" declares its checks and leaves work, which logs during the test "next".
 * `spy` gives it its logger. The result has the warnings, and the first lines of the failures.
 */
async function leaveWork({ spy, declare, log, late = 'mark', duringNext = () => {} }) {
  let logger;
  const result = await inMocha(
    (library) => {
      let release, work;
      const released = new Promise((resolve) => (release = resolve));
      const shared = spy ? undefined : library.spyLogger();
      it('early', () => {
        logger = shared ?? spy(library);
        declare(library, logger);
        work = released.then(() => log(logger));
      });
      it('next', async () => {
        release();
        await work;
        duringNext(library, logger);
      });
    },
    { variables: { EXPECT_LOGS_LATE: late } },
  );
  const failures = result.failures.map((text) => text.split('\n')[0]);
  return { ...result, logger, failures, warnings: result.stderr.match(WARNING) ?? [] };
}

const forbidErrors = ({ expectNoLogs }, logger) => void expectNoLogs(logger, 'error');
const logError = (logger) => logger.error('lost');

describe("a late log that its own test's check forbids", () => {
  it('prints one warning, which names the last record and the check', async () => {
    const { warnings, failures } = await leaveWork({
      declare({ expectLogs }, logger) {
        expectLogs(logger).debug.never();
        expectLogs(logger).info.atLeast(1);
        expectLogs(logger).info.atMost(3);
        logger.info('in time');
      },
      log: (logger) => ['a', 'b', 'c', 'd'].forEach((message) => logger.info(message)),
    });
    expect([warnings.length, failures]).to.deep.equal([1, []]);
    expect(warnings[0]).to.match(
      /late log, 'c', which breaks the check at \S+unawaited-work\.test\.ts:\d+\. Await that work, or/,
    );
  });

  for (const [what, declare, log] of [
    ['at another level', forbidErrors, (logger) => logger.warn('a')],
    ['within the bound', (it, l) => void it.expectLogs(l).atMost(1), logError],
    ['beside a lower bound', (it, l) => void [l.error('a'), it.expectLogs(l).error], logError],
    [
      'on which a predicate throws',
      (it, l) => void it.expectNoLogs(l, 'any', () => expect.fail()),
      logError,
    ],
  ]) {
    it(`is none ${what}`, async () => {
      const { warnings, failures } = await leaveWork({ declare, log });
      expect([warnings, failures]).to.deep.equal([[], []]);
    });
  }

  it("is not looked for with 'off', and fails the run with no warning under 'blame'", async () => {
    const given = { declare: forbidErrors, log: logError };
    const off = await leaveWork({ ...given, late: 'off' });
    const blame = await leaveWork({ ...given, late: 'blame' });
    expect([off.warnings, off.failures, blame.warnings]).to.deep.equal([[], [], []]);
    expect(blame.failures.join()).to.include('"early" had ended, expected no logs at error');
  });

  it('is found in teardown if the body started it, and not if a hook logs it', async () => {
    const warningsWith = async (isOfBody) => {
      const { stderr } = await passesInMocha((library) => {
        const logger = library.spyLogger();
        let release, work;
        const released = new Promise((resolve) => (release = resolve));
        const start = () => void (work = released.then(() => logError(logger)));
        beforeEach(() => void (isOfBody || start()));
        it('early', () => void [forbidErrors(library, logger), isOfBody && start()]);
        afterEach(() => [release(), work][1]);
      });
      return stderr.match(WARNING)?.length ?? 0;
    };
    expect([await warningsWith(true), await warningsWith(false)]).to.deep.equal([1, 0]);
  });

  it('is hidden by the mask of that test', async () => {
    const declare = (library, logger) => {
      library.configureLogs({ mask: { values: ['lost'] } });
      forbidErrors(library, logger);
    };
    const { warnings } = await leaveWork({ declare, log: logError });
    expect(warnings.join()).to.include("a late log, '[Redacted]'");
  });
});

describe('a spy that ended with its test', () => {
  const given = { declare: forbidErrors, log: logError };
  function realLogger() {
    const calls = [];
    const logger = {
      log: (...args) => calls.push(args),
      error: (message) => logger.log('error', message),
    };
    return { calls, logger, error: logger.error, spy: ({ spyLogger }) => spyLogger(logger) };
  }

  it('still warns of a late log if it is the silent logger', async () => {
    const { warnings } = await leaveWork({ ...given, spy: ({ spyLogger }) => spyLogger() });
    expect(warnings).to.have.length(1);
  });

  it("leaves a real logger as it was under 'mark'", async () => {
    const { logger, error, spy } = realLogger();
    const duringNext = () => expect(logger.error).to.equal(error);
    const { warnings, failures } = await leaveWork({ ...given, spy, duringNext });
    expect([warnings, failures]).to.deep.equal([[], []]);
  });

  it("has one record of a real logger's late call under 'blame', and lets it through", async () => {
    const { calls, spy } = realLogger();
    const log = (logger) => expect([logError(logger), logError(logger)]).to.deep.equal([1, 2]);
    const { failures } = await leaveWork({ ...given, spy, log, late: 'blame' });
    expect(failures.join()).to.match(/expected no logs at error or above, found 2$/);
    expect(calls).to.have.length(2);
  });

  it('is not blamed for what the next test logs itself', async () => {
    const duringNext = (_, logger) => logError(logger);
    const options = { ...given, ...realLogger(), log() {}, duringNext, late: 'blame' };
    expect((await leaveWork(options)).failures).to.deep.equal([]);
  });

  it('counts a late call once, though the next test has spied on the logger again', async () => {
    const { logger } = realLogger();
    const { failures } = await inMocha((library) => {
      library.configureLogs({ late: 'blame' });
      let release, work;
      const released = new Promise((resolve) => (release = resolve));
      it('early', () => {
        forbidErrors(library, library.spyLogger(logger));
        work = released.then(() => logError(logger));
      });
      it('next', () => [library.spyLogger(logger), release(), work][2]);
    });
    expect(failures.join()).to.include('expected no logs at error or above, found 1\n');
  });

  it('fails the process for a call after the last test', async () => {
    const { logger } = realLogger();
    const { code, stderr } = await inMocha((library) => {
      library.configureLogs({ late: 'blame' });
      let release;
      it('early', () => {
        forbidErrors(library, library.spyLogger(logger));
        new Promise((resolve) => (release = resolve)).then(() => logError(logger));
      });
      return () => [release(), wait(1)][1];
    });
    expect(code).to.equal(1);
    expect(stderr).to.match(
      /after the test "early" had ended[^]*lost +\S+unawaited-work\.test\.ts/,
    );
  });
});

describe("the end of a run with late: 'blame'", () => {
  it('leaves a logger as it was, once the next run begins', () => {
    const logger = { error() {} };
    const { error } = logger;
    return passesInMocha(
      (library) => {
        const { useLogSandbox } = createRequire(__filename)('expect-logs/mocha');
        describe('first', () => {
          useLogSandbox({ late: 'blame' });
          it('spies', () => void library.expectNoLogs(library.spyLogger(logger)));
          it('still listens', () => expect(logger.error).not.to.equal(error));
        });
        describe('second', () => {
          useLogSandbox();
          it('has it back', () => expect(logger.error).to.equal(error));
        });
      },
      { hasRootHooks: false },
    );
  });
});
