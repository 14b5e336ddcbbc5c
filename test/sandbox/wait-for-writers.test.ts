import { appendFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import {
  createLogSandbox,
  expectLogs,
  expectNoLogs,
  logStream,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, passes, refuses, wait } from '../support/checks';
import { newFile } from '../support/folders';
import { inMocha, passesInMocha } from '../support/in-process';

describe('the logs of a block that throws', () => {
  for (const name of ['TAP', 'TEST_WORKER_INDEX']) {
    it(`go to stderr under a runner that sets ${name}, as it prints no stack`, async () => {
      const error = new Error('broke');
      const body = ({ spyLogger: spy, withLogSandbox: inSandbox }) => {
        const block = () => {
          spy().info('the reason');
          throw error;
        };
        it('throws', () => void expect(() => inSandbox(block)).to.throw(error));
      };
      const options = { variables: { [name]: '1' }, hasRootHooks: false };
      expect((await passesInMocha(body, options)).stderr).to.include('the reason');
      expect(error.stack).not.to.include('the reason');
    });
  }
});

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

describe('a method that a test assigns', () => {
  it('is noticed though it is put back after the first await', async () => {
    const { failures } = await inMocha((library) => {
      const logger = library.spyLogger();
      it('assigns', async () => {
        const { error } = logger;
        library.expectNoLogs(logger);
        logger.error = () => {};
        await wait(1);
        logger.error = error;
      });
    });
    expect(failures.join()).to.include("vi.spyOn() or node's mock.method().");
  });
});

describe('a mock inside a sandbox', () => {
  it('is spared by failOn for the rest of its test, also once an inner sandbox has closed', () =>
    passesInMocha((library) => {
      library.configureLogs({ failOn: 'warn' });
      const logger = library.spyLogger(undefined, { stubs: false });
      it('mocks', () => {
        const stub = library.withLogSandbox(() => sinon.stub(logger, 'warn'));
        logger.warn('swallowed');
        stub.restore();
      });
    }));

  it('is spared until the outermost sandbox closes, where there is no test', () => {
    const logger = { warn() {} };
    const outer = createLogSandbox({ failOn: 'warn' });
    spyLogger(logger, { stubs: false });
    const stub = withLogSandbox(() => withLogSandbox(() => sinon.stub(logger, 'warn')));
    logger.warn('swallowed');
    stub.restore();
    expect(() => outer.close()).not.to.throw();
  });
});

describe('a line with a level that cannot be ranked', () => {
  const withLine = (check) => () => {
    const stream = logStream();
    stream.write('WARN retrying\nTypeError: lost\n');
    check(stream);
  };

  it('may be above the level that it shows, and so stops a check there', () => {
    refuses(
      'cannot be ranked',
      withLine((it) => void expectLogs(it).error.never()),
    );
    refuses(
      'cannot be ranked',
      withLine((it) => void expectNoLogs(it, 'error')),
    );
  });

  it('is not below it', () => {
    passes(withLine((it) => void expectLogs(it).info.never()));
    fails(
      'found 1',
      withLine((it) => void expectLogs(it).warn.never()),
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
