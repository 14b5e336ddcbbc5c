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
