import { createRequire } from 'node:module';
import { expect, wait } from '../support/checks';
import { inMocha, passesInMocha } from '../support/in-process';
import { plainLogger } from '../support/loggers';

const firstLines = (texts) => texts.map((text) => text.split('\n')[0].replace(/^\w+: /, ''));
const ONE_LOOSE = "failOn is 'warn', and no check matched 1 log";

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

describe('failOn in a whole run', () => {
  it('fails the run for teardown, unless optional() or allow covers the record', async () => {
    const failures = await strictRun(
      ({ expectLogs, logger }) => {
        afterEach(() => void [logger.warn('in teardown'), logger.warn('old')]);
        it('loose', () => {});
        it('optional', () => void expectLogs(logger).with('in teardown').optional());
      },
      { allow: 'old' },
    );
    expect(failures).to.deep.equal([`after the test "loose", ${ONE_LOOSE}`]);
  });

  it('lets teardown put back a method that the test replaced', async () => {
    const failures = await strictRun(({ spyLogger }) => {
      const logger = plainLogger();
      const { warn } = logger;
      afterEach(() => void (logger.warn = warn));
      it('spies', () => void spyLogger(logger));
    });
    expect(failures).to.deep.equal([]);
  });

  it('says where a record outside any test came', async () => {
    const inHook = await strictRun(
      ({ logger }) => {
        before('seed', () => void [logger.warn('x'), logger.warn('old')]);
        it('passes', () => {});
      },
      { allow: 'old' },
    );
    expect(inHook).to.deep.equal([`in the "before all" hook: seed for "passes", ${ONE_LOOSE}`]);
  });

  it('names the test that follows a record from the loading of a file', async () => {
    const failures = await strictRun(({ logger }) => {
      logger.warn('x');
      it('first', () => {});
    });
    expect(failures).to.deep.equal([`outside any test, before "first", ${ONE_LOOSE}`]);
  });

  it('fails the test itself inside a sandbox by hand', async () => {
    const { tests } = await inMocha(({ createLogSandbox, spyLogger }) => {
      const logger = spyLogger();
      let sandbox;
      before(() => void (sandbox = createLogSandbox({ failOn: 'warn' })));
      it('warns', () => logger.warn('x'));
      after(() => sandbox.close());
    });
    expect(tests.map((it) => `${it.title} ${it.outcome}`)).to.deep.equal(['warns fails']);
  });

  it('judges the body by the failOn that it ended with, and teardown by its own', async () => {
    const strictTeardown = (options) =>
      strictRun(({ configureLogs, logger }) => {
        afterEach(() => configureLogs({ failOn: 'info' }));
        it('informs', () => logger.info('x'));
      }, options);
    expect(await strictTeardown()).to.deep.equal([]);
    expect(await strictTeardown({ failOn: false })).to.have.length(1);
  });

  it('reports a record that an option dropped outside a test once', async () => {
    const { failures } = await inMocha(({ configureLogs, spyLogger }) => {
      configureLogs({ failOn: 'warn', level: 'error' });
      const logger = spyLogger();
      before(() => logger.warn('dropped'));
      it('passes', () => {});
    });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.match(/^LogUsageError: .*failOn/);
    expect(failures[0]).not.to.include('checks failed');
  });

  it('reports each record outside a test once', async () => {
    const { failures } = await inMocha(({ configureLogs, spyLogger }) => {
      configureLogs({ failOn: 'warn' });
      const logger = spyLogger();
      before(() => logger.warn('first'));
      before(() => logger.warn('second'));
      it('passes', () => {});
    });
    expect(failures).to.have.length(1);
    expect(failures[0]).to.include('2 log checks failed');
    expect(failures[0].match(/no check matched 1 log/g)).to.have.length(2);
  });

  it('goes on after the run, and then fails the process', async () => {
    const { failures, code, stderr } = await inMocha(({ configureLogs, spyLogger }) => {
      configureLogs({ failOn: 'warn' });
      const logger = spyLogger();
      it('passes', () => {});
      return async () => {
        logger.info('harmless');
        await wait(1);
        expect(process.exitCode).to.equal(undefined);
        logger.error('too late');
        await wait(1);
      };
    });
    expect([failures, code]).to.deep.equal([[], 1]);
    expect(stderr).to.include(`outside any test, after the last one, ${ONE_LOOSE}`);
  });

  it('reports what a predicate in allow throws outside a test', async () => {
    const allow = () => expect.fail('from allow');
    const failures = await strictRun(
      ({ logger }) => {
        before(() => logger.warn('x'));
        it('passes', () => {});
      },
      { allow },
    );
    expect(failures).to.deep.equal(['from allow']);
  });

  it("takes a describe's own options, also with no root hooks", async () => {
    const declare = ({ spyLogger }) => {
      const { useLogSandbox } = createRequire(__filename)('expect-logs/mocha');
      const logger = spyLogger();
      describe('strict', () => {
        useLogSandbox({ failOn: 'warn' });
        it('warns', () => logger.warn('x'));
        after(() => logger.warn('y'));
      });
      describe('lax', () => it('warns', () => logger.warn('z')));
    };
    const { failures } = await inMocha(declare, { hasRootHooks: false });
    expect(firstLines(failures)).to.have.length(2);
    expect(failures[0]).to.include(ONE_LOOSE);
    expect(failures[1]).to.match(/in the "after all" hook.*failOn is 'warn'/);
  });

  it('says what to spy on in a run with no source', async () => {
    const { stderr } = await passesInMocha(({ configureLogs }) => {
      configureLogs({ failOn: 'warn' });
      it('passes', () => {});
    });
    expect(stderr).to.match(/checked nothing\. Call spyLogger\(logger\) in the set-up file/);
  });

  it('gives no notice of a run with no source when it is off', async () => {
    const { stderr } = await passesInMocha(() => void it('passes', () => {}));
    expect(stderr).to.equal('');
  });
});

describe('a sandbox that is left open', () => {
  const leaveOpen = (open) =>
    inMocha((library) => () => void open(library), { hasRootHooks: false });

  for (const [what, open] of Object.entries({
    'a check': (it) => [it.createLogSandbox(), it.expectNoLogs(it.spyLogger())],
    failOn: (it) => it.createLogSandbox({ failOn: 'warn' }),
    'a check in one inside it': (it) => [
      it.createLogSandbox(),
      it.createLogSandbox(),
      it.expectNoLogs(it.spyLogger()),
    ],
  })) {
    it(`fails the process once if it has ${what}`, async () => {
      const { code, stderr } = await leaveOpen(open);
      expect(stderr.match(/never closed\. Call close\(\)/g)).to.have.length(1);
      expect(stderr).to.include('fail-on-in-a-run.test.ts');
      expect(code).to.equal(1);
    });
  }

  it('is harmless with no check', async () => {
    const { code, stderr } = await leaveOpen(({ createLogSandbox }) => createLogSandbox());
    expect([code, stderr]).to.deep.equal([0, '']);
  });

  it('is still watched when it follows one that was closed', async () => {
    const { code } = await inMocha(({ createLogSandbox }) => async () => {
      const listeners = process.listenerCount('exit');
      createLogSandbox().close();
      await wait(1);
      expect(process.listenerCount('exit')).to.equal(listeners);
      createLogSandbox().close();
      createLogSandbox({ failOn: 'warn' });
      await wait(1);
    });
    expect(code).to.equal(1);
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
