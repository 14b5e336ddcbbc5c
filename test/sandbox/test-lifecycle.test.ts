import { appendFile } from 'node:fs/promises';
import { expect, wait } from '../support/checks';
import { newFile } from '../support/folders';
import { inMocha, passesInMocha } from '../support/in-process';

const firstLines = (texts) => texts.map((text) => text.split('\n')[0].replace(/^\w+: /, ''));

/** The first line of each failure, in a run with `failOn` and one logger for all its tests. */
async function strictRun(declare, options) {
  const { failures } = await inMocha((library) => {
    const logger = library.spyLogger();
    library.configureLogs({ failOn: 'warn', ...options });
    return declare({ ...library, logger });
  });
  return firstLines(failures);
}

describe('a test of a runner', () => {
  it('has its own records, by phase, and its own stub history', () =>
    passesInMocha(({ logsOf, spyLogger }) => {
      const logger = spyLogger();
      const phases = () => logsOf(logger).records.map((it) => `${it.phase} ${it.message}`);
      before(() => {
        logger.info('before');
        expect(phases()).to.deep.equal(['setup before']);
      });
      beforeEach(() => logger.info('a'));
      afterEach(() => {
        logger.info('c');
        expect(phases()).to.deep.equal(['setup a', 'call b', 'teardown c']);
        expect(logger.info.callCount).to.equal(3);
      });
      it('first', () => logger.info('b'));
      it('second', () => logger.info('b'));
      after(() => {
        expect(logger.info.callCount).to.equal(0);
        logger.info('after');
        expect(phases()).to.deep.equal(['teardown after']);
      });
    }));

  it('keeps the behaviour of a stub from outside, and drops that of its own', () =>
    passesInMocha(({ spyLogger }) => {
      const logger = spyLogger({ info: () => 'real', warn: () => 'real' });
      logger.info.returns('for all');
      it('first', () => void logger.warn.returns('for one'));
      it('second', () => expect([logger.info(), logger.warn()]).to.eql(['for all', 'real']));
    }));

  it('leaves the records of a sandbox inside it in its own stubs', () =>
    passesInMocha(({ spyLogger, withLogSandbox }) => {
      it('nests', () => {
        const logger = spyLogger();
        logger.info('a');
        withLogSandbox(() => logger.info('b'));
        expect(logger.info.callCount).to.equal(2);
      });
    }));

  it('has its own records inside a sandbox that a before hook opened', () =>
    passesInMocha(({ createLogSandbox, expectLogs, spyLogger }) => {
      let sandbox, logger;
      before(() => {
        sandbox = createLogSandbox();
        logger = spyLogger();
        expectLogs(logger).exactly(['a', 'b']);
      });
      for (const message of ['a', 'b']) {
        it(message, () => {
          logger.info(message);
          expectLogs(logger).exactly([message]);
          expect(logger.info.callCount).to.equal(1);
        });
      }
      after(() => sandbox.close());
    }));

  it('carries records on with manualClear, until clear()', () =>
    passesInMocha(({ configureLogs, logsOf, spyLogger }) => {
      configureLogs({ manualClear: true });
      const logger = spyLogger();
      const logs = logsOf(logger);
      it('logs', () => void [logger.info('a'), spyLogger().info('of one test')]);
      it('has it, and clears', () => {
        expect(logs.messages).to.deep.equal(['a']);
        expect(logger.info.callCount).to.equal(1);
        logs.clear();
        logger.info('b');
      });
      it('has what came after', () => expect(logs.messages).to.deep.equal(['b']));
    }));

  it('that fails by itself reports none of its checks', async () => {
    const failures = await strictRun(({ expectLogs, logger }) => {
      afterEach(() => logger.warn('in teardown'));
      it('throws', () => {
        expectLogs(logger).info.once();
        logger.warn('loose');
        throw new Error('its own');
      });
    });
    expect(failures).to.deep.equal(['its own']);
  });

  it('reports an unmet check once, and not what its teardown logs', async () => {
    const failures = await strictRun(({ expectLogs, logger }) => {
      afterEach(() => logger.warn('in teardown'));
      it('lacks a log', () => void expectLogs(logger).info.once());
    });
    expect(failures).to.deep.equal(['expected 1 info log, found none']);
  });

  it('settles its checks before its teardown, and only then', () =>
    passesInMocha(({ expectNoLogs, spyLogger }) => {
      const logger = spyLogger();
      afterEach(() => logger.warn('in teardown'));
      it('is quiet', () => void expectNoLogs(logger));
    }));

  it('is told why it cannot check beside a block that a hook left running', async () => {
    const [failure] = await strictRun(({ expectLogs, logger, withLogSandbox }) => {
      let release, block;
      before(() => void (block = withLogSandbox(() => new Promise((it) => (release = it)))));
      it('checks', () => void expectLogs(logger).once());
      it('does not check', () => {});
      after(() => [release(), block][1]);
    });
    expect(failure).to.match(/^Tests are running at the same time.* Wrap .* in withLogSandbox/);
  });

  it('must await a block', async () => {
    const failures = await strictRun(({ withLogSandbox }) => {
      it('forgets', () => void withLogSandbox(() => wait(1)));
    });
    expect(failures).to.deep.equal(['A withLogSandbox() call is still running. Await it.']);
  });
});

describe("a test's teardown", () => {
  it('is waited for, when failOn looks at a file', async () => {
    const path = newFile();
    const { failures } = await inMocha(({ configureLogs, watchLogFile }) => {
      configureLogs({ failOn: 'warn' });
      it('watches', () => void watchLogFile(path));
      afterEach(() => void appendFile(path, 'ERROR lost\n'));
    });
    expect(failures.join()).to.include(`after the test "watches", failOn is 'warn'`);
  });

  it('has the phase teardown in a sandbox inside it', () =>
    passesInMocha(({ logsOf, spyLogger: spy, withLogSandbox: inSandbox }) => {
      const logger = spy();
      it('passes', () => {});
      afterEach(() => {
        inSandbox(() => logger.info('a'));
        expect(logsOf(logger).records[0].phase).to.equal('teardown');
      });
    }));
});

describe('a test that takes done', () => {
  it('answers to failOn for what it logs straight after calling that', async () => {
    const { tests } = await inMocha(({ configureLogs, spyLogger: spy }) => {
      configureLogs({ failOn: 'warn' });
      const logger = spy();
      it('warns', (done) => void setImmediate(() => [done(), logger.warn('a')]));
    });
    expect(tests).to.have.nested.property('[0].outcome', 'fails');
  });
});

it('a record from a hook before the tests is of the phase setup', () =>
  passesInMocha(({ logsOf, spyLogger }) => {
    let phase;
    before(() => {
      const logger = spyLogger();
      logger.info('a');
      [{ phase }] = logsOf(logger).records;
    });
    it('reads it', () => void expect(phase).to.equal('setup'));
  }));

it('the body of a test that timed out does not end the next test', async () => {
  const { tests } = await inMocha(({ expectLogs, spyLogger }) => {
    let finish;
    it('times out', () => new Promise((resolve) => (finish = resolve))).timeout(5);
    it('is next', async () => {
      const logger = spyLogger();
      expectLogs(logger).exactly(['a']);
      finish();
      await wait();
      logger.info('a');
    });
  });
  expect(tests.map(({ outcome }) => outcome)).to.deep.equal(['fails', 'passes']);
});
