import { expect, thrown, wait } from '../support/checks';
import { inMocha, passesInMocha } from '../support/in-process';
import { plainLogger } from '../support/loggers';

/** Gives `use` a copy of the library that no runner knows of, and returns what it printed. */
async function withNoRunner(use, variables = {}) {
  const options = { hasRootHooks: false, variables };
  return (await inMocha((library) => () => use(library), options)).stderr;
}

describe('a logger that is restored early', () => {
  it('keeps the records of the running test, if it was spied outside', () =>
    passesInMocha(({ logsOf, restoreLogger, spyLogger }) => {
      const logger = spyLogger();
      const logs = logsOf(logger);
      before(() => logger.info('before'));
      it('restores', () => {
        logger.info('a');
        restoreLogger(logger);
        expect(logs.messages).to.deep.equal(['a']);
      });
      after(() => expect(logs.messages).to.deep.equal(['a']));
    }));

  it('keeps those of the sandbox that spied on it, if an inner one restores it', () =>
    withNoRunner(({ logsOf, restoreLogger, spyLogger, withLogSandbox }) => {
      const logs = withLogSandbox(() => {
        const logger = spyLogger();
        const view = logsOf(logger);
        logger.info('a');
        withLogSandbox(() => [logger.info('b'), restoreLogger(logger)]);
        return view;
      });
      expect(logs.messages).to.deep.equal(['a', 'b']);
    }));

  it('takes its records with it outside any sandbox', () =>
    withNoRunner(({ assertLogged, logsOf, restoreLogger, spyLogger }) => {
      const [gone, kept] = [spyLogger(), spyLogger()];
      const logs = logsOf(gone);
      gone.info('gone');
      kept.info('kept');
      restoreLogger(gone);
      expect([logsOf(kept).messages, logs.messages]).to.deep.equal([['kept'], ['gone']]);
      expect(logsOf(spyLogger(gone)).messages).to.deep.equal([]);
      const { message } = thrown(Error, 'kept', () => assertLogged(kept, 'error'));
      expect(message).not.to.include('gone');
    }));

  it('in a hook still meets failOn', async () => {
    const { failures } = await inMocha(({ configureLogs, restoreLogger, spyLogger }) => {
      configureLogs({ failOn: 'warn' });
      before(() => {
        const logger = spyLogger();
        logger.warn('loose');
        restoreLogger(logger);
      });
      it('passes', () => {});
    });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.include('no check matched 1 log');
  });
});

describe('a variable that names a level', () => {
  const variables = { EXPECT_LOGS_LEVEL: 'audit' };

  it('is refused by the first spy if that has no such level, which leaves no trace', () =>
    withNoRunner(({ LogUsageError, spyLogger }) => {
      const logger = plainLogger();
      const { info } = logger;
      const { cause } = thrown(LogUsageError, 'EXPECT_LOGS_LEVEL: ', () => spyLogger(logger));
      expect(cause).to.be.instanceOf(LogUsageError);
      expect(logger.info).to.equal(info);
    }, variables));
});

describe('the stub history of a logger that was spied outside', () => {
  it('lasts while concurrent sandboxes come and go, and ends with the last', () =>
    withNoRunner(async ({ spyLogger, withLogSandbox }) => {
      const logger = spyLogger();
      const counts = [];
      const body = (ms) => async () => {
        logger.info('a');
        await wait(ms);
        counts.push(logger.info.callCount);
      };
      await Promise.all([withLogSandbox(body(1)), withLogSandbox(body(10))]);
      expect([...counts, logger.info.callCount]).to.deep.equal([2, 2, 0]);
    }));

  it('is kept by a sandbox inside one by hand', () =>
    withNoRunner(({ createLogSandbox, spyLogger, withLogSandbox }) => {
      const logger = spyLogger();
      const sandbox = createLogSandbox();
      logger.info('a');
      withLogSandbox(() => logger.info('b'));
      expect(logger.info.callCount).to.equal(2);
      sandbox.close();
    }));
});

describe('a record from outside any sandbox', () => {
  it('is there again once a sandbox by hand has closed', () =>
    withNoRunner(({ logsOf, spyLogger, withLogSandbox }) => {
      const logger = spyLogger();
      logger.info('a');
      withLogSandbox(() => logger.info('b'));
      expect(logsOf(logger).messages).to.deep.equal(['a']);
    }));

  it('comes into a sandbox when that turns manualClear on, and not for another option', () =>
    withNoRunner(({ configureLogs, logsOf, spyLogger, withLogSandbox }) => {
      const logger = spyLogger();
      logger.info('a');
      withLogSandbox(() => {
        configureLogs({ show: 'never' });
        expect(logsOf(logger).messages).to.deep.equal([]);
        configureLogs({ manualClear: true });
        expect(logsOf(logger).messages).to.deep.equal(['a']);
      });
    }));
});

describe('manualClear', () => {
  it('carries records between the tests inside a sandbox by hand', () =>
    passesInMocha(({ createLogSandbox, logsOf, spyLogger }) => {
      const logger = spyLogger();
      let sandbox;
      before(() => void (sandbox = createLogSandbox({ manualClear: true })));
      it('logs', () => logger.info('a'));
      it('has it', () => expect(logsOf(logger).messages).to.deep.equal(['a']));
      after(() => sandbox.close());
    }));

  it('on a part of a sandbox carries nothing out of it', () =>
    withNoRunner(({ logsOf, spyLogger, withLogSandbox }) => {
      const logger = spyLogger();
      withLogSandbox(() => withLogSandbox(() => logger.info('a'), { manualClear: true }));
      expect(logsOf(logger).messages).to.deep.equal([]);
    }));
});

describe('the logs of sandboxes inside each other', () => {
  it('are printed once, and whole, for a thrown value that is no error', async () => {
    const stderr = await withNoRunner(({ spyLogger, withLogSandbox }) => {
      const logger = spyLogger();
      const inner = () => {
        logger.info('inner');
        throw null;
      };
      try {
        withLogSandbox(() => [logger.info('outer'), withLogSandbox(inner)]);
      } catch (error) {
        expect(error).to.equal(null);
      }
    });
    expect(stderr.match(/Logs:|outer|inner/g)).to.deep.equal(['Logs:', 'outer', 'inner']);
  });

  it("are those of the outer one, with show: 'always'", async () => {
    const stderr = await withNoRunner(({ createLogSandbox, spyLogger }) => {
      const logger = spyLogger();
      const sandbox = createLogSandbox({ show: 'always' });
      logger.info('outer');
      createLogSandbox().close();
      logger.info('last');
      sandbox.close();
      sandbox.close();
    });
    expect(stderr.match(/Logs:|outer|last/g)).to.deep.equal(['Logs:', 'outer', 'last']);
  });
});
