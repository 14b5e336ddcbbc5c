import fs from 'node:fs';
import { Writable } from 'node:stream';
import bunyan from 'bunyan';
import log4js from 'log4js';
import pino from 'pino';
import winston from 'winston';
import { expect } from '../support/checks';
import { newFile } from '../support/folders';
import { inMocha } from '../support/in-process';

// Each pair of a suite's quiet spy and another source or option, in a Mocha run of its own.

const NOTICE = /^expect-logs: .*spyLogger\(logger, \{ passthrough: true \}\)/gm;
const collecting = (lines) =>
  new Writable({ write: (chunk, _, done) => [lines.push(String(chunk)), done()] });

const FAMILIES = {
  pino: (lines) => pino(collecting(lines)),
  winston: (lines) =>
    winston.createLogger({
      transports: new winston.transports.Stream({ stream: collecting(lines) }),
    }),
  bunyan: (lines) => bunyan.createLogger({ name: 'app', stream: collecting(lines) }),
  log4js(lines) {
    const stream = collecting(lines);
    const type = { configure: () => (event) => stream.write(`${event.data}\n`) };
    const categories = { default: { appenders: ['own'], level: 'info' } };
    return log4js.configure({ appenders: { own: { type } }, categories }).getLogger();
  },
};

/** Runs each body as a test after `failOnLogs(logger)`, and gives the titles of those that failed. */
async function underQuietSpy(logger, bodies) {
  const { tests, stderr } = await inMocha((logs) => {
    logs.failOnLogs(logger);
    for (const [title, body] of Object.entries(bodies))
      it(title, async () => void (await body(logs)));
  });
  const failed = tests.filter(({ outcome }) => outcome === 'fails');
  for (const { text } of failed) expect(text).to.match(/^LogAssertionError/);
  return { failed: failed.map(({ title }) => title), stderr, notices: stderr.match(NOTICE) ?? [] };
}

describe("a suite's quiet spy", () => {
  after((done) => log4js.shutdown(done));

  for (const [family, open] of Object.entries(FAMILIES)) {
    it(`lets watchOutput(logger) see ${family}, and lets nothing out`, async () => {
      const lines = [];
      const logger = open(lines);
      const child = () => logger.child?.({ id: 1 }) ?? logger;
      const { failed, stderr } = await underQuietSpy(logger, {
        leak({ anywhere, expectNoLogs, watchOutput }) {
          expectNoLogs(watchOutput(logger), 'any', anywhere('sk_42'));
          child().info('token sk_42');
        },
        written({ expectLogs, watchOutput }) {
          expectLogs(watchOutput(logger)).info.times(2);
          logger.info('a');
          child().info('b');
        },
        afterwards: () => logger.info('unwatched'),
      });
      expect([failed, lines, stderr]).to.deep.equal([['leak'], [], '']);
    });
  }

  it('keeps from the logger what a watch of a child or of another logger would not hold back', async () => {
    const lines = [];
    const logger = FAMILIES.pino(lines);
    const { failed, stderr } = await underQuietSpy(logger, {
      child({ expectLogs, watchOutput }) {
        const child = logger.child({ id: 1 });
        expectLogs(watchOutput(child)).exactly(['of the child']);
        child.info('of the child');
        logger.info('of the root');
      },
      other({ expectNoLogs, watchOutput }) {
        expectNoLogs(watchOutput(FAMILIES.pino([])));
        logger.info('of the root');
      },
    });
    expect([failed, lines, stderr]).to.deep.equal([[], [], '']);
  });

  it('lets watchOutput() see the console, and prints nothing on either stream', async () => {
    const { failed, stderr } = await underQuietSpy(console, {
      stray({ expectNoLogs, watchOutput }) {
        expectNoLogs(watchOutput(undefined, { only: 'stdout' }));
        console.log('stray');
      },
      usage({ expectLogs, watchOutput }) {
        expectLogs(watchOutput(undefined, { only: 'stderr' })).exactly([/^Usage/]);
        console.error('Usage: pack FILE');
      },
      'other stream'({ expectLogs, expectNoLogs, watchOutput }) {
        expectNoLogs(watchOutput(undefined, { only: 'stdout' }));
        expectLogs(console).error.once();
        console.error('expected');
      },
    });
    expect([failed, stderr]).to.deep.equal([['stray'], '']);
  });

  it('leaves the muting that a test asks for as it is', async () => {
    const logger = FAMILIES.pino([]);
    const { failed, stderr } = await underQuietSpy(logger, {
      'by an option'({ expectNoLogs, spyLogger, watchOutput }) {
        expectNoLogs(watchOutput(spyLogger(logger, { passthrough: false })));
        logger.info('a');
      },
      'by a check'({ expectLogs, expectNoLogs, watchOutput }) {
        expectNoLogs(watchOutput(logger));
        expectLogs(logger).info.muted();
        logger.info('a');
      },
    });
    expect([failed, stderr]).to.deep.equal([[], '']);
  });

  it('is as open to a watch if a helper makes it inside the test', async () => {
    const { failed } = await underQuietSpy(pino({}, { write() {} }), {
      leak({ anywhere, expectNoLogs, failOnLogs, watchOutput }) {
        const logger = failOnLogs(pino({}, { write() {} }));
        expectNoLogs(watchOutput(logger), 'any', anywhere('sk_42'));
        logger.child({ id: 1 }).info({ token: 'sk_42' }, 'a');
      },
      written({ expectLogs, failOnLogs, watchOutput }) {
        const logger = failOnLogs(pino({}, { write() {} }));
        expectLogs(watchOutput(logger)).info.once();
        logger.info('a');
      },
    });
    expect(failed).to.deep.equal(['leak']);
  });

  it('counts a call once among all sources, but finds a leak in its output', async () => {
    const logger = pino({ mixin: () => ({ token: 'sk_42' }) }, { write() {} });
    const { failed } = await underQuietSpy(logger, {
      count({ allLogs, expectLogs, watchOutput }) {
        watchOutput(logger);
        expectLogs().warn.once();
        logger.warn('a');
        expect(allLogs().messages).to.deep.equal(['a']);
      },
      leak({ anywhere, expectNoLogs, watchOutput }) {
        watchOutput(logger);
        expectNoLogs('any', anywhere('sk_42'));
        logger.info('a');
      },
    });
    expect(failed).to.deep.equal(['leak']);
  });

  for (const [name, watch] of Object.entries({
    'a file': ({ watchLogFile }, path) => watchLogFile(path),
    'a logStream': ({ logStream }) => logStream(),
    "the process's output": ({ watchOutput }) => watchOutput(),
  })) {
    it(`gives one notice if it may blind the watch of ${name}`, async () => {
      const path = newFile();
      const logger = pino(fs.createWriteStream(path));
      const body = (logs) => [logs.expectNoLogs(watch(logs, path)), logger.info('a')];
      const { failed, notices } = await underQuietSpy(logger, { first: body, second: body });
      expect([failed, notices.length]).to.deep.equal([[], 1]);
    });
  }

  it('blinds no file once the test has done what the notice says', async () => {
    const path = newFile();
    const logger = pino(fs.createWriteStream(path));
    const { failed, stderr } = await underQuietSpy(logger, {
      leak({ expectNoLogs, spyLogger, watchLogFile }) {
        expectNoLogs(watchLogFile(path));
        spyLogger(logger, { passthrough: true }).info('a');
      },
    });
    expect([failed, stderr]).to.deep.equal([['leak'], '']);
  });

  it('of the console gives no notice for a source that the console cannot reach', async () => {
    const { failed, stderr } = await underQuietSpy(console, {
      others({ captureLogs, expectNoLogs, logStream, watchLogFile, watchWarnings }) {
        for (const it of [watchLogFile(newFile()), logStream(), watchWarnings()]) expectNoLogs(it);
        expect(captureLogs(console, () => console.log('a')).messages).to.deep.equal(['a']);
      },
    });
    expect([failed, stderr]).to.deep.equal([[], '']);
  });

  it('lets a watch see what setLevel opens', async () => {
    const logger = FAMILIES.pino([]);
    const { failed } = await underQuietSpy(logger, {
      debug({ expectLogs, logsOf, watchOutput }) {
        expectLogs(watchOutput(logger)).exactly(['opened']);
        logger.debug('dropped');
        logsOf(logger).setLevel('debug');
        logger.debug('opened');
      },
    });
    expect(failed).to.deep.equal([]);
  });

  describe('of the console, when a test puts another console in its place,', () => {
    const real = console;
    afterEach(() => (globalThis.console = real));
    const swapping = (more) => (logs) => {
      globalThis.console = { log() {}, warn() {}, error() {} };
      more(logs);
      logs.expectNoLogs('warn');
      console.warn('unseen');
    };

    it('gives a notice', async () => {
      const { failed, stderr } = await underQuietSpy(real, { swaps: swapping(() => {}) });
      expect(failed).to.deep.equal([]);
      expect(stderr).to.match(/^expect-logs: The global console was replaced[^\n]*\n$/);
    });

    it('gives the verdict and no notice if that one is spied too', async () => {
      const swaps = swapping(({ spyLogger }) => spyLogger(console));
      const { failed, stderr } = await underQuietSpy(real, { swaps });
      expect([failed, stderr]).to.deep.equal([['swaps'], '']);
    });
  });
});
