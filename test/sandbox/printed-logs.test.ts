import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '../support/checks';
import { newFolder } from '../support/folders';
import { inMocha, passesInMocha } from '../support/in-process';

const FORMAT = '{level} {message}';

/** One passing test that logs at three levels. */
const logThree = (options, variables) =>
  passesInMocha(
    ({ configureLogs, spyLogger }) => {
      const logger = spyLogger();
      configureLogs(options);
      before(() => logger.warn('first'));
      it('pays', () => void [logger.debug('a'), logger.info('b'), logger.warn('c')]);
    },
    { variables },
  );
const newLogPath = () => join(newFolder(), 'logs/run.log');

describe('live output', () => {
  for (const [title, options, variables, shown] of [
    ['has every record', { live: true }, {}, 'WARN first\nDEBUG a\nINFO b\nWARN c\n'],
    ['has a level', { live: 'info' }, {}, 'WARN first\nINFO b\nWARN c\n'],
    ['has a format', { live: { level: 'warn', format: '{message}!' } }, {}, 'first!\nc!\n'],
    ['can be off', { live: false }, {}, ''],
    [
      'ignores the kept level',
      { live: 'info', level: 'error' },
      {},
      'WARN first\nINFO b\nWARN c\n',
    ],
    [
      'takes its level alone from a variable',
      { live: { level: 'debug', format: '{message}!' } },
      { EXPECT_LOGS_LIVE: 'warn' },
      'first!\nc!\n',
    ],
    ['is turned off by a variable', { live: true }, { EXPECT_LOGS_LIVE: 'off' }, ''],
    [
      'takes the formats from variables',
      { live: 'warn' },
      { EXPECT_LOGS_FORMAT: '{time}{message}', EXPECT_LOGS_DATE_FORMAT: '- ' },
      '- first\n- c\n',
    ],
  ]) {
    it(title, async () => {
      expect((await logThree({ format: FORMAT, ...options }, variables)).stderr).to.equal(shown);
    });
  }
});

describe('the log file of a run', () => {
  it("has each record behind its test's title, and prints nothing", async () => {
    const file = newLogPath();
    const { stderr } = await logThree({ file, format: FORMAT });
    expect(readFileSync(file, 'utf8')).to.equal(
      '[outside any test] WARN first\n[pays] DEBUG a\n[pays] INFO b\n[pays] WARN c\n',
    );
    expect(stderr).to.equal('');
  });

  it('takes its path and its level from variables, and keeps its format', async () => {
    const [unused, path] = [newLogPath(), newLogPath()];
    const variables = { EXPECT_LOGS_FILE: path, EXPECT_LOGS_FILE_LEVEL: 'warn' };
    await logThree({ file: { path: unused, format: '{message}!' } }, variables);
    expect(readFileSync(path, 'utf8')).to.equal('[outside any test] first!\n[pays] c!\n');
    expect(readFileSync(unused, 'utf8')).to.equal('');
  });

  it('is turned off by a variable, and not turned on by its level', async () => {
    const file = newLogPath();
    await logThree({ file }, { EXPECT_LOGS_FILE: 'off', EXPECT_LOGS_FILE_LEVEL: 'warn' });
    expect(readFileSync(file, 'utf8')).to.equal('');
  });

  for (const place of ['before', 'beforeEach']) {
    it(`fails once, and not in the log call, if it cannot be written in ${place}`, async () => {
      const file = newLogPath();
      let hasReturned = false;
      const { failures } = await inMocha(({ configureLogs, spyLogger }) => {
        configureLogs({ file });
        globalThis[place](() => {
          rmSync(dirname(file), { recursive: true });
          writeFileSync(dirname(file), '');
          spyLogger().info('a');
          hasReturned = true;
        });
        it('logs nothing', () => {});
      });
      expect([failures.length, hasReturned]).to.deep.equal([1, true]);
      expect(failures[0].match(/Cannot write the log file/g)).to.have.length(1);
    });
  }
});

describe("a test's logs", () => {
  const failWith = (error, options = {}, log = true) =>
    inMocha(({ configureLogs, spyLogger }) => {
      configureLogs({ format: FORMAT, ...options });
      for (const title of ['first', 'second']) {
        it(title, () => {
          if (log) spyLogger().info(title);
          throw error;
        });
      }
    });

  it('follow the stack of its error, also one that another test has thrown', async () => {
    const { failures, stderr } = await failWith(new Error('shared'));
    expect(failures.map((text) => text.replace(/(\n +at .*)+/, ' [frames]'))).to.deep.equal(
      ['first', 'second'].map((it) => `Error: shared [frames]\n\nLogs:\n  call:\n  #1 INFO ${it}`),
    );
    expect(stderr).to.equal('');
  });

  it('are printed if the error cannot take them', async () => {
    const error = Object.defineProperty(new Error('fixed'), 'stack', {
      get: () => '',
      set: undefined,
    });
    expect((await failWith(error)).stderr).to.include('Logs:\n  call:\n  #1 INFO first');
  });

  it("are left out with show: 'never', and when there are none", async () => {
    for (const args of [[{ show: 'never' }], [{}, false]]) {
      const { failures } = await failWith(new Error('own'), ...args);
      expect(failures).to.have.length(2);
      expect(failures.join()).not.to.include('Logs');
      for (const text of failures) expect(text).to.match(/^Error: own(\n +at .*)+$/);
    }
  });

  it('are not added to a failed check, which lists them itself', async () => {
    const { failures } = await inMocha(({ expectNoLogs, spyLogger }) => {
      it('fails', () => void [spyLogger().info('only once'), expectNoLogs()]);
    });
    expect(failures[0].match(/only once/g)).to.have.length(1);
  });

  it("are printed when it passes, with show: 'always'", async () => {
    const variables = { EXPECT_LOGS_SHOW: 'always', EXPECT_LOGS_LEVEL: 'info' };
    expect((await logThree({ format: FORMAT }, variables)).stderr).to.equal(
      'Logs of "pays":\n  call:\n  #1 INFO b\n  #2 WARN c\n',
    );
  });

  it("are printed once for nested sandboxes by hand, with show: 'always'", async () => {
    const { stderr } = await inMocha(({ spyLogger, withLogSandbox }) => () => {
      const inner = () => spyLogger().info('a');
      withLogSandbox(() => withLogSandbox(inner), { show: 'always', format: FORMAT });
    });
    expect(stderr).to.equal('Logs:\n  call:\n  #1 INFO a\n');
  });
});

it('a wrong variable is named at the start of a run', async () => {
  const variables = { EXPECT_LOGS_FAIL_ON: 'eror' };
  const { tests } = await inMocha(() => void it('never runs', () => {}), { variables });
  expect(tests).to.have.length(1);
  expect(tests[0].text).to.include("EXPECT_LOGS_FAIL_ON: No source knows the level 'eror'");
});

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
