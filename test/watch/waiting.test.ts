import { spawn } from 'node:child_process';
import { Console } from 'node:console';
import { once } from 'node:events';
import fs from 'node:fs';
import { appendFile, readFile, rename, writeFile } from 'node:fs/promises';
import { PassThrough, Transform } from 'node:stream';
import bunyan from 'bunyan';
import {
  assertNothingLogged,
  expectLogs,
  expectNoLogs,
  logStream,
  watchLogFile,
  watchOutput,
  watchStream,
  watchWarnings,
  withLogSandbox,
} from 'expect-logs';
import log4js from 'log4js';
import pino from 'pino';
import pretty from 'pino-pretty';
import pino8 from 'pino8';
import pino9 from 'pino9';
import sinon from 'sinon';
import winston from 'winston';
import { expect, fails, passes, refuses } from '../support/checks';
import { newFile } from '../support/folders';

const { emitWarning } = process;

const asLogger = (write) => ({
  info: (message) => write(`INFO ${message}\n`),
  error: (message) => write(`ERROR ${message}\n`),
});
const fileTransport = (filename, options?) => new winston.transports.File({ filename, ...options });
const winstonWith = (...transports) => winston.createLogger({ transports });
const slowDestination = (dest, library = pino) => library.destination({ dest, sync: false });

/** Each has work to do on this thread before a line can reach the file. */
const WRITERS = {
  'a pino destination': (path) => pino(slowDestination(path)),
  'a pino 8 destination': (path) => pino8(slowDestination(path, pino8)),
  "a pino child's multistream": (path) =>
    pino({}, pino.multistream([slowDestination(path)])).child({}),
  'pino-pretty': (path) => pino(pretty({ destination: path, colorize: true })),
  winston: (path) => winstonWith(fileTransport(path)),
  'a lazy winston transport': (path) => winstonWith(fileTransport(path, { lazy: true })),
  "a winston child's stream": (path) =>
    winstonWith(new winston.transports.Stream({ stream: fs.createWriteStream(path) })).child({}),
  bunyan: (path) => bunyan.createLogger({ name: 'app', streams: [{ path }] }),
  log4js: (path) => {
    log4js.configure({
      appenders: { file: { type: 'file', filename: path } },
      categories: { default: { appenders: ['file'], level: 'info' } },
    });
    return log4js.getLogger();
  },
  'a Console': (path) => {
    const own = new Console(fs.createWriteStream(path));
    return asLogger((line) => own.log(line.trim()));
  },
  'a pipeline': (path) => {
    const first = new PassThrough();
    first.pipe(new PassThrough()).pipe(fs.createWriteStream(path));
    return asLogger((line) => first.write(Buffer.from(line)));
  },
  'chained calls of fs/promises': (path) => {
    let last = Promise.resolve();
    return asLogger((line) => (last = last.then(() => appendFile(path, line))));
  },
  'a stream on a link': (path) => {
    fs.symlinkSync(path, `${path}.link`);
    const stream = fs.createWriteStream(`${path}.link`);
    return asLogger((line) => stream.write(line));
  },
};

describe('a line that its writer still holds', () => {
  after((done) => log4js.shutdown(done));

  for (const [name, open] of Object.entries(WRITERS)) {
    const logging =
      (declare, count = 1) =>
      async () => {
        const path = newFile();
        const logger = open(path);
        declare(watchLogFile(path));
        for (let line = 0; line < count; line++) logger.info('started');
        logger.error('lost');
      };

    it(`gets its true verdict, in ${name}`, async () => {
      await passes(logging((logs) => expectLogs(logs).exactly([/started/, /lost/])));
      await passes(logging((logs) => expectLogs(logs).times(301), 300));
      await fails(
        /ERROR .*lost/,
        logging((logs) => expectNoLogs(logs, 'warn')),
      );
      await fails(
        'no check matched 1 log',
        logging(() => {}),
        { failOn: 'error' },
      );
    });

    it(`is nothing to another file, in ${name}`, () =>
      passes(async () => {
        expectNoLogs(watchLogFile(newFile()));
        open(newFile()).error('elsewhere');
      }));
  }

  it('is waited for by an async during, and by Chai', () =>
    fails('lost', async () => {
      const path = newFile();
      const [logs, logger] = [watchLogFile(path), WRITERS.winston(path)];
      await expect(async () => void logger.info('saved')).to.log('saved', logs);
      await expectNoLogs(logs).during(async () => void logger.error('lost'));
    }));

  it('is not waited for by what checks at once, or by a synchronous block', () => {
    const result = passes(() => {
      const path = newFile();
      const logs = watchLogFile(path);
      expectNoLogs(logs);
      WRITERS.winston(path).error('later');
      expectNoLogs(logs).verify();
      assertNothingLogged(logs);
    });
    expect(result).to.equal(undefined);
  });

  it('is waited for past a second while this process adds to the file', () =>
    fails(/ERROR +lost/, async () => {
      const path = newFile();
      expectNoLogs(watchLogFile(path), 'error');
      const until = Date.now() + 1500;
      void (async () => {
        while (Date.now() < until) await appendFile(path, 'INFO row\n');
        await appendFile(path, 'ERROR lost\n');
      })();
    }));

  for (const [name, write] of Object.entries({
    'read and written again': async (path) => writeFile(path, `${await readFile(path)}ERROR lost`),
    'written aside and renamed': (path) =>
      writeFile(`${path}.new`, 'ERROR lost').then(() => rename(`${path}.new`, path)),
  })) {
    it(`is waited for in a file that is ${name}`, async () => {
      for (let round = 0; round < 20; round++) {
        await fails(/ERROR +lost/, async () => {
          const path = newFile('INFO old\n');
          expectNoLogs(watchLogFile(path), 'error');
          void write(path);
        });
      }
    });
  }

  it('is judged as its formats leave it', () =>
    passes(async () => {
      const path = newFile();
      const logs = watchLogFile(path);
      const format = winston.format.printf(({ level }) => `${level}: hidden`);
      const logger = winstonWith(fileTransport(path, { format }));
      for (let count = 0; count < 2000; count++) logger.info('secret');
      expectLogs(logs).times(2000);
      expectNoLogs(logs, 'any', /secret/);
    }));

  it('is waited for in real time under a fake clock', async () => {
    const clock = sinon.useFakeTimers({
      toFake: ['setTimeout', 'setInterval', 'setImmediate', 'Date', 'performance', 'hrtime'],
    });
    await fails('lost', async () => {
      const path = newFile();
      expectNoLogs(watchLogFile(path));
      WRITERS['a pino destination'](path).error('lost');
    }).finally(() => clock.restore());
  });

  it('names the fake clock that holds its writer up', () =>
    fails('A fake clock is on', async () => {
      sinon.useFakeTimers({ toFake: ['nextTick'] });
      const path = newFile();
      expectLogs(watchLogFile(path));
      WRITERS.bunyan(path).info('held up');
    }).finally(() => sinon.restore()));

  it('is given up on when its writer never ends, under a fake clock too', () =>
    passes(async () => {
      sinon.useFakeTimers({ toFake: ['setTimeout'] });
      const stuck = new Transform({ transform() {} });
      expectNoLogs(watchStream(stuck));
      stuck.write('ERROR never written\n');
    }).finally(() => sinon.restore()));
});

describe('the wait', () => {
  const logSoon = (logger) => void setImmediate(() => logger.error('late'));

  it('gives a spy no more records', async () => {
    for (const declare of [(logger) => expectNoLogs(logger), () => expectNoLogs(), () => {}]) {
      const body = async (logger) => {
        expectNoLogs(watchLogFile(newFile()));
        declare(logger);
        logSoon(logger);
      };
      await passes(body, { failOn: 'error' });
    }
    await passes((logger) => {
      watchLogFile(newFile());
      return expectNoLogs().during(async () => logSoon(logger));
    });
    await fails('after the end, from work that was not awaited', async (logger) => {
      watchLogFile(newFile());
      expectLogs().with('late');
      logSoon(logger);
    });
  });

  it('marks a line that it admits, and names the way around', async () => {
    const logging = (check) => async () => {
      const stream = logStream();
      await check(expectNoLogs(stream), () => logSoon(pino(stream)));
    };
    const { message } = await fails(
      /#1 ERROR +late .*\(arrived during the wait for writers\)/,
      logging((check, work) => check.during(async () => work())),
    );
    expect(message).to.include('end the check with verify()');
    await passes(logging((check, work) => [work(), check.verify()]));
  });

  it('marks no line that was written before it', async () => {
    const { message } = await fails('found 1', async () => {
      const path = newFile();
      expectNoLogs(watchLogFile(path));
      fs.appendFileSync(path, 'ERROR lost\n');
    });
    expect(message).not.to.include('wait');
  });

  it('leaves such a record to the failOn around it', () =>
    fails(
      'no check matched 1 log',
      (logger) =>
        withLogSandbox(async () => void [watchLogFile(newFile()), logSoon(logger)], {
          failOn: 'error',
        }),
      { failOn: 'error' },
    ));

  it('is left out when no check looks at a file, stream or output', async () => {
    let hasTurned = false;
    setImmediate(() => (hasTurned = true));
    await passes(async (logger) => void [watchLogFile(newFile()), expectNoLogs(logger)]);
    expect(hasTurned).to.equal(false);
  });

  it('covers the event of an emitWarning from before the watch', () =>
    fails('found 1', async () => {
      expectNoLogs(watchWarnings());
      emitWarning('old');
    }));

  it('covers a winston transport that is busy', async () => {
    const logging = (declare) => () => {
      const logger = winstonWith(new winston.Transport({ log: (_, done) => setTimeout(done, 20) }));
      declare(watchOutput(logger));
      logger.info('first').error('second');
    };
    const awaited = (declare) => async () => logging(declare)();
    await passes(awaited((output) => expectLogs(output).exactly(['first', 'second'])));
    await fails(
      'second',
      awaited(() => {}),
      { failOn: 'error' },
    );
    refuses(
      'failOn cannot see every line. The logger has entries waiting',
      logging(() => {}),
      { failOn: 'error' },
    );
  });

  it('never blocks on a pipe that a second child reads', () =>
    passes(async () => {
      const server = spawn('cat');
      const reader = spawn('cat', { stdio: [server.stdout, 'ignore', 'ignore'] });
      const logs = watchStream(server.stdout);
      await once(server.stdout, 'resume');
      expectNoLogs(logs).verify();
      for (const child of [server, reader]) child.kill();
    }));
});

describe('a line that a transform still holds', () => {
  const slow = () =>
    new Transform({ transform: (chunk, _, done) => setTimeout(done, 5, null, chunk) });

  for (const [name, open] of Object.entries({
    'a pipeline to a logStream': (stream) => stream.pipe(logStream()),
    'a watched transform': (stream) => watchStream(stream),
  })) {
    it(`gets its true verdict, from ${name}`, async () => {
      const logging = (declare) => async () => {
        const stream = slow();
        declare(open(stream));
        for (const level of ['info', 'error']) pino(stream)[level](level);
      };
      await passes(logging((logs) => expectLogs(logs).exactly(['info', 'error'])));
      await fails(
        'found 1',
        logging((logs) => expectNoLogs(logs, 'warn')),
      );
    });
  }
});

describe('a line that a pino transport still holds', () => {
  for (const [name, library] of Object.entries({ pino, pino8, pino9 })) {
    it(`gets its true verdict, in ${name}`, async () => {
      const path = newFile();
      const transport = library.transport({
        targets: ['warn', 'fatal'].map((level) => ({
          target: 'pino/file',
          level,
          options: { destination: path },
        })),
      });
      const logger = library(transport);
      await once(transport, 'ready');
      await passes(async () => {
        expectLogs(watchLogFile(path)).exactly(['kept']);
        expectNoLogs(watchLogFile(newFile()));
        logger.warn('kept');
        logger.info('filtered');
      });
      const logging = async () => void [watchLogFile(path), logger.error('lost')];
      await fails('lost', logging, { failOn: 'error' }).finally(() => transport.end());
    });
  }
});
