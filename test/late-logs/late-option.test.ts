import sinon from 'sinon';
import { expect, wait } from '../support/checks';
import { inMocha, passesInMocha } from '../support/in-process';

describe('a late record', () => {
  /** The test "early" leaves work that logs an error while the test "next" runs. */
  function lateRun({ early = () => {}, next = () => {}, options = {} }) {
    return inMocha((library) => {
      const logger = library.spyLogger();
      library.configureLogs(options);
      let release, work;
      it('early', () => {
        early(library, logger);
        work = new Promise((resolve) => (release = resolve)).then(() => logger.error('late'));
      });
      it('next', () => {
        next(library, logger);
        release();
        return work;
      });
    });
  }
  const forbid = ({ expectNoLogs }) => expectNoLogs('error');
  const setLate = (late) => (library) => library.configureLogs({ late });

  it("is unmarked if the running test has late: 'off'", async () => {
    const { failures } = await lateRun({ next: (it) => [setLate('off')(it), forbid(it)] });
    expect(failures).to.have.length(1);
    expect(failures[0]).not.to.include('late, from');
  });

  it("is unmarked if the test that left it turned late 'off'", async () => {
    const { failures } = await lateRun({ early: setLate(false), next: forbid });
    expect(failures).to.have.length(1);
    expect(failures[0]).not.to.include('late, from');
  });

  it("is blamed if either test asks for 'blame'", async () => {
    const byEarly = await lateRun({
      early: (it) => [setLate('blame')(it), forbid(it)],
      next: forbid,
    });
    expect(byEarly.failures).to.have.length(1);
    expect(byEarly.failures[0]).to.include('after the test "early" had ended');
    const byNext = await lateRun({ next: (it) => [setLate('blame')(it), forbid(it)] });
    expect(byNext.failures).to.deep.equal([]);
  });

  it("breaks no check of its own test with 'mark'", async () => {
    expect((await lateRun({ early: forbid })).failures).to.deep.equal([]);
  });

  it('is not held against a test that had failed', async () => {
    const early = (it, logger) => [forbid(it), it.expectLogs(logger).info.once()];
    const { failures } = await lateRun({ early, options: { late: 'blame' } });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.include('expected 1 info log');
  });

  it("is covered by its own test's allow", async () => {
    const options = { late: 'blame', failOn: 'warn', allow: 'late' };
    expect((await lateRun({ options })).failures).to.deep.equal([]);
  });

  it("reports what its own test's allow throws", async () => {
    const options = { late: 'blame', failOn: 'warn', allow: () => expect.fail('from allow') };
    const { failures } = await lateRun({ options });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.match(/after the test "early" had ended, .*from allow/);
  });

  it('that is blamed, and below the kept level, blinds no check of the running test', async () => {
    const next = (it) => [it.configureLogs({ level: 'fatal' }), forbid(it)];
    expect((await lateRun({ next, options: { late: 'blame' } })).failures).to.deep.equal([]);
  });

  /** The failures of a run whose only test leaves work that logs in an after hook. */
  async function lateInHook({ options = {}, inTest, logLate, inHook }) {
    const { failures } = await inMocha((library) => {
      const logger = library.spyLogger();
      library.configureLogs(options);
      let release, work;
      after(async () => {
        release();
        await work;
        inHook?.(library, logger);
      });
      it('last', () => {
        inTest?.(library, logger);
        const released = new Promise((resolve) => (release = resolve));
        work = released.then(() => (logLate ? logLate(logger) : logger.error('late')));
      });
    });
    return failures;
  }

  it('meets only the failOn of its own test when no test is running', async () => {
    const failures = await lateInHook({
      inTest({ configureLogs, expectNoLogs }, logger) {
        configureLogs({ failOn: 'error' });
        expectNoLogs(logger, 'info');
      },
      logLate(logger) {
        logger.info('fine');
        logger.error('late');
      },
    });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.include(`"last" had ended, failOn is 'error'`);
    expect(failures[0]).not.to.include('expected no logs');
  });

  it("is spared by its own test's failOn if that test expected it", async () => {
    const failures = await lateInHook({
      inTest({ configureLogs, expectLogs }, logger) {
        configureLogs({ failOn: 'error' });
        expectLogs(logger).error.with('retrying').atLeast(1);
        logger.error('retrying');
      },
      logLate: (logger) => logger.error('retrying'),
    });
    expect(failures).to.deep.equal([]);
  });

  it('is left to the running test, whatever failOn its own test had', async () => {
    const early = ({ configureLogs }) => configureLogs({ failOn: 'warn' });
    const { failures } = await lateRun({ early, next: forbid });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.match(/^LogAssertionError: expected no logs/);
  });

  it('meets the default failOn in the hook that is running', async () => {
    const failures = await lateInHook({ options: { failOn: 'error' } });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.match(/^LogAssertionError: in the "after all" hook/);
  });

  it("is among that hook's records when there is no failOn", async () => {
    const inHook = ({ logsOf }, logger) => expect(logsOf(logger).messages).to.deep.equal(['late']);
    expect(await lateInHook({ inHook })).to.deep.equal([]);
  });

  it("is unmarked if its test began with late: 'off'", async () => {
    const [early, next] = [setLate('mark'), (it) => [setLate('mark')(it), forbid(it)]];
    const { failures } = await lateRun({ early, next, options: { late: 'off' } });
    expect(failures).to.have.length(1);
    expect(failures[0]).not.to.include('late, from');
  });

  it('is marked in the live output', async () => {
    const { stderr } = await lateRun({ options: { live: true } });
    expect(stderr).to.match(/late .*\(late, from the test "early"\)/);
  });

  it('is none when it comes from a block that a test awaits', () =>
    passesInMocha(({ configureLogs, expectLogs, spyLogger, withLogSandbox }) => {
      configureLogs({ late: 'blame' });
      const logger = spyLogger();
      it('awaits', async () => {
        await withLogSandbox(() => wait(1).then(() => logger.info('a')));
        expectLogs(logger).once();
      });
    }));

  it('is still told apart after a block has ended', async () => {
    const early = ({ withLogSandbox }) => withLogSandbox(() => {});
    const { failures } = await lateRun({ early, next: forbid });
    expect(failures[0]).to.include('late, from the test "early"');
  });

  it('gets its arguments from a fake timer', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout'] });
    const run = passesInMocha(({ logsOf, spyLogger }) => {
      const logger = spyLogger();
      it('early', () => void setTimeout((message) => logger.info(message), 10, 'given'));
      it('next', () => {
        clock.tick(10);
        expect(logsOf(logger).messages).to.deep.equal(['given']);
      });
    });
    await run.finally(() => clock.restore());
  });
});
