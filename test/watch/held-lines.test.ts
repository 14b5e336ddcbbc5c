import { execFileSync } from 'node:child_process';
import { Console } from 'node:console';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Transform, Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import bunyan from 'bunyan';
import {
  expectLogs,
  expectNoLogs,
  logStream,
  spyLogger,
  watchLogFile,
  watchOutput,
  watchStream,
} from 'expect-logs';
import log4js from 'log4js';
import pino from 'pino';
import pretty from 'pino-pretty';
import pino8 from 'pino8';
import sinon from 'sinon';
import winston from 'winston';
import { expect, fails, passes, refuses } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { newFolder } from '../support/folders';

const HELD = "The error log 'lost' was given to a writer that buffers";
const LONG = { timeout: 20_000 };

const asLogger = (write) => ({
  info: (message) => write(`INFO ${message}\n`),
  error: (message) => write(`ERROR ${message}\n`),
});
const fileTransport = (filename, options?) => new winston.transports.File({ filename, ...options });
const winstonWith = (...transports) => winston.createLogger({ transports });
const slowDestination = (dest, library = pino) => library.destination({ dest, sync: false });

function emptyFile() {
  const path = join(newFolder(), 'app.log');
  fs.writeFileSync(path, '');
  return path;
}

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
  'a stream on a link': (path) => {
    fs.symlinkSync(path, `${path}.link`);
    const stream = fs.createWriteStream(`${path}.link`);
    return asLogger((line) => stream.write(line));
  },
};

describe('a line that its writer still holds', () => {
  after((done) => log4js.shutdown(done));

  for (const [name, open] of Object.entries(WRITERS)) {
    const logging = (then) => () => {
      const path = emptyFile();
      const logger = open(path);
      const logs = watchLogFile(path);
      logger.info('started');
      logger.error('lost');
      return then(logs);
    };

    it(`refuses the negative check or failOn that it would break, in ${name}`, () => {
      refuses(
        `This check would fail on a log that is not confirmed. ${HELD}`,
        logging((logs) => expectNoLogs(logs, 'warn')),
      );
      refuses(
        `failOn would fail on a log that is not confirmed. ${HELD}`,
        logging(() => {}),
        { failOn: 'error' },
      );
    });

    it(`leaves other checks alone, and is one record once it has come, in ${name}`, async () => {
      passes(
        logging((logs) => [expectNoLogs(logs, 'fatal'), expectNoLogs(logs, 'any', /other/)]),
        { failOn: 'error', allow: [/lost/] },
      );
      await passes(
        logging(async (logs) => {
          await expectLogs(logs).times(2).eventually(LONG);
          expectLogs(logs).error.exactly([/lost/]);
        }),
        { failOn: 'error' },
      );
    });

    it(`is nothing to another file, in ${name}`, () =>
      passes(async () => {
        const path = emptyFile();
        const [logs, other] = [watchLogFile(path), watchLogFile(emptyFile())];
        const logger = open(path);
        logger.info('started');
        await expectLogs(logs).eventually(LONG);
        logger.error('lost');
        expectNoLogs(other).during(() => void logger.error('lost'));
      }));
  }

  /** A stream that writes nothing until it is uncorked. */
  function corked(options?) {
    const path = emptyFile();
    const stream = fs.createWriteStream(path);
    stream.cork();
    return [watchLogFile(path, options), stream];
  }

  it('satisfies no check, and the failure says where it is', () =>
    fails(HELD, () => {
      const [logs, stream] = corked();
      stream.write('ERROR lost\n');
      expectLogs(logs).error.once();
    }));

  it('is put together from its parts, up to the one that ends the stream', () =>
    refuses(HELD, () => {
      const [logs, stream] = corked();
      stream.write('\n\nERR');
      stream.end('OR lost');
      expectNoLogs(logs, 'error');
    }));

  it("is read with the watch's encoding and parse", () => {
    refuses(HELD, () => {
      const [logs, stream] = corked({ encoding: 'utf16le' });
      stream.write(Buffer.from('ERROR lost\n', 'utf16le'));
      expectNoLogs(logs, 'error');
    });
    refuses(HELD, () => {
      const [logs, stream] = corked({ parse: (it) => ({ level: 'error', message: it.slice(2) }) });
      stream.write('! lost\n');
      expectNoLogs(logs, 'error');
    });
  });

  it('is read without a parse that only knows its final format', () =>
    refuses(HELD, () => {
      const path = emptyFile();
      const logs = watchLogFile(path, {
        parse: (line) => ({ level: /^\[.*] (\w+)/.exec(line)[1] }),
      });
      WRITERS['pino-pretty'](path).error('lost');
      expectNoLogs(logs, 'error');
    }));

  it('refuses a check on a level if it has no rank', () =>
    refuses('parse', () => {
      const [logs, stream] = corked();
      stream.write('{"level":"oops","msg":"lost"}\n');
      expectNoLogs(logs, 'error');
    }));

  it('keeps eventually() waiting, so that the failure is about the record', () =>
    fails('second', async () => {
      const [logs, stream] = corked();
      fs.appendFileSync(stream.path, 'ERROR first\n');
      stream.write('ERROR second\n');
      setTimeout(() => stream.uncork(), 20);
      await expectLogs(logs).error.once().eventually(LONG);
    }));

  it('is counted apart from an equal line that has come', () =>
    refuses(HELD, async () => {
      const path = emptyFile();
      const logs = watchLogFile(path);
      const destination = fs.createWriteStream(path);
      destination.write('ERROR lost\n');
      await expectLogs(logs).eventually(LONG);
      destination.cork();
      destination.write('ERROR lost\n');
      expectLogs(logs).error.once();
    }));

  it('is forgotten if its writer drops it', () =>
    passes(async () => {
      const path = emptyFile();
      const logs = watchLogFile(path);
      const filter = new Transform({ transform: (chunk, _, done) => setImmediate(done) });
      const file = filter.pipe(fs.createWriteStream(path));
      filter.end('ERROR lost\n');
      expect(logs.messages).to.eql([]);
      await once(file, 'close');
      expectNoLogs(logs);
    }));

  it('stays allowed when it comes', () =>
    passes(
      async () => {
        const [logs, stream] = corked();
        stream.write('ERROR lost\n');
        expectLogs(logs)
          .error.atMost(1)
          .during(() => stream.write('ERROR again\n'));
        expectLogs(logs).with('lost').optional();
        await once(stream.end(), 'close');
      },
      { failOn: 'error' },
    ));

  it('belongs to the block that logged it', () =>
    refuses(HELD, () => {
      const [logs, stream] = corked();
      stream.write('ERROR earlier\n');
      expectNoLogs(logs).during(() => {});
      expectNoLogs(logs).during(() => stream.write('ERROR lost\n'));
    }));

  it('is seen behind a winston transport that is busy', () => {
    const flood = (check) => () => {
      const path = emptyFile();
      const logs = watchLogFile(path);
      const logger = winstonWith(
        fileTransport(emptyFile()),
        fileTransport(path, { level: 'warn' }),
      );
      for (let count = 0; count < 100; count++) logger.info('x'.repeat(2000));
      logger.error('lost');
      check(logs);
    };
    refuses(
      HELD,
      flood((logs) => expectNoLogs(logs, 'warn')),
    );
    passes(flood((logs) => expectLogs(logs).info.never()));
  });

  it('is as the formats of winston leave it', () =>
    passes(() => {
      const path = emptyFile();
      const logs = watchLogFile(path);
      const format = winston.format.printf(({ level }) => `${level}: hidden`);
      winstonWith(fileTransport(path, { format })).error('secret');
      expectNoLogs(logs, 'any', /secret/);
    }));

  it('is seen beside a spy and watchOutput', () => {
    for (const name of ['a pino destination', 'winston']) {
      refuses(HELD, () => {
        const path = emptyFile();
        const logger = spyLogger(WRITERS[name](path));
        const [logs, output] = [watchLogFile(path), watchOutput(logger)];
        logger.error('lost');
        for (const source of [logger, output]) expectLogs(source).exactly(['lost']);
        expectNoLogs(logs);
      });
    }
  });

  it('is seen in a winston that is loaded during the watch', () => {
    const script = `
      import { expectNoLogs, watchLogFile, withLogSandbox } from 'expect-logs';
      const filename = process.argv[1];
      await withLogSandbox(async () => {
        const logs = watchLogFile(filename);
        const { createLogger, transports } = (await import('winston')).default;
        const logger = createLogger({ transports: new transports.File({ filename }) });
        expectNoLogs(logs).during(() => void logger.error('lost'));
      }).catch((error) => console.log(error.message));`;
    const args = ['--input-type=module', '-e', script, emptyFile()];
    const output = execFileSync(process.execPath, args, { encoding: 'utf8' });
    expect(output).to.include(HELD);
  });
});

describe('a line that a transform still holds', () => {
  const slow = () =>
    new Transform({ transform: (chunk, _, done) => setImmediate(done, null, chunk) });

  for (const [name, open] of Object.entries({
    'a pipeline to a logStream': () => {
      const stream = slow();
      return [stream.pipe(logStream()), pino(stream)];
    },
    'a watched transform': () => {
      const stream = slow();
      return [watchStream(stream), pino(stream)];
    },
    'a pipeline to a watched stream': () => {
      const stream = slow();
      return [watchStream(stream.pipe(new PassThrough())), pino(stream)];
    },
  })) {
    it(`refuses the check that it would break until it has come, from ${name}`, async () => {
      refuses(HELD, () => {
        const [logs, logger] = open();
        logger.error('lost');
        expectNoLogs(logs, 'warn');
      });
      await passes(async () => {
        const [[logs, logger], [other]] = [open(), open()];
        logger.error('lost');
        expectNoLogs(other).during(() => logger.error('lost'));
        await expectLogs(logs).exactly([/lost/, /lost/]).eventually(LONG);
      });
    });
  }
});

describe('a line that another thread is writing', () => {
  const withoutPass = (body) => expect(passes.bind(null, body)).to.throw(/lost/);

  it('is a record or in doubt, after a call of fs', async () => {
    const path = emptyFile();
    const handle = await fs.promises.open(path, 'a');
    const writes = [];
    for (const write of [
      (line) => promisify(fs.appendFile)(path, line),
      (line) => fs.promises.appendFile(pathToFileURL(path), line),
      (line) => fs.promises.writeFile(path, line, { flag: 'a' }),
      (line) => handle.write(line),
      (line) => promisify(fs.write)(handle.fd, Buffer.from(line)),
      (line) => promisify(fs.writev)(handle.fd, [Buffer.from(line)]),
    ]) {
      withoutPass(() => {
        const logs = watchLogFile(path);
        writes.push(write('ERROR lost\n'));
        expectNoLogs(logs, 'error');
      });
      await Promise.all(writes);
    }
    await handle.close();
  });

  it('refuses a negative check until a function that was taken from fs earlier is done', async () => {
    const { appendFile, readFile } = fs.promises;
    const writing = (then) => () => {
      const path = emptyFile();
      return then(watchLogFile(path), path);
    };
    refuses(
      'This process is about to write to the file',
      writing((logs, path) => [appendFile(path, 'INFO a\n'), expectNoLogs(logs, 'warn')]),
    );
    passes(
      writing((logs, path) => [
        fs.promises.appendFile(path, 'INFO a\n'),
        readFile(path),
        expectNoLogs(logs, 'warn'),
      ]),
    );
    refuses(
      'failOn cannot see every line. This process is about to write',
      writing((_, path) => void appendFile(path, 'INFO a\n')),
      { failOn: 'error' },
    );
    await passes(
      writing((logs, path) =>
        appendFile(path, 'INFO a\n').then(() => void expectNoLogs(logs, 'warn')),
      ),
    );
  });

  for (const [name, library] of Object.entries({ pino, pino8 })) {
    const withTransport = async (run, body, options?) => {
      const path = emptyFile();
      const target = { target: 'pino/file', level: 'warn', options: { destination: path } };
      const transport = library.transport({ targets: [target, { ...target, level: 'fatal' }] });
      const logger = library(transport);
      try {
        await run(() => body(logger, watchLogFile(path)), options);
      } finally {
        if (!transport.ready) await once(transport, 'ready');
        transport.end();
      }
    };
    const failing = (wanted) => fails.bind(null, wanted);

    it(`is waited for by a check or failOn that it would break, in a ${name} transport`, async () => {
      await withTransport(failing('lost'), (logger, logs) => {
        logger.error('lost');
        expectNoLogs(logs, 'warn');
      });
      await withTransport(failing('no check matched 1 log'), (logger) => logger.error('lost'), {
        failOn: 'error',
      });
    });

    it(`stays in doubt if the watch ends before a ${name} transport has written it`, () =>
      withTransport(refuses.bind(null, HELD), (logger, logs) => {
        expectNoLogs(logs, 'warn');
        logger.error('lost');
        logs[Symbol.dispose]();
      }));

    it(`changes no check if a ${name} transport does not write it to this file`, () =>
      withTransport(passes, (logger, logs) => {
        const other = watchLogFile(emptyFile());
        logger.error('kept');
        logger.info('filtered');
        expectNoLogs(other);
        expectLogs(logs).exactly(['kept']);
      }));
  }
});

describe('the hooks on writers', () => {
  it('leave no trace', async () => {
    const path = emptyFile();
    const destination = slowDestination(path);
    const transport = fileTransport(path);
    const loggers = [pino(destination), winstonWith(transport)];
    const prototypes = [Writable, Transform, EventEmitter, winston.Logger].map(
      (it) => it.prototype,
    );
    const before = [...prototypes, fs, fs.promises].map((it) => [it, descriptorsOf(it)]);
    const { write } = destination;
    await passes(async () => {
      const logs = watchLogFile(path);
      for (const logger of loggers) logger.info('a');
      await expectLogs(logs).times(2).eventually(LONG);
    });
    for (const [target, descriptors] of before) expectUntouched(target, descriptors);
    expect([destination.write, Object.hasOwn(transport, 'log')]).to.eql([write, false]);
  });

  it("leave a test's stub of fs where it is, and its errors as they are", async () => {
    const stub = sinon.stub(fs.promises, 'appendFile').resolves();
    await passes(async () => {
      const path = emptyFile();
      const logs = watchLogFile(path);
      fs.promises.appendFile(path, 'ERROR lost\n');
      expect(fs.promises.appendFile).to.have.callCount(1);
      expect(() => fs.writeFile(path, 'ERROR lost\n')).to.throw('"cb" argument');
      expect(() => fs.writeFile(path, 'ERROR lost\n', 'utf-9', () => {})).to.throw('encoding');
      const error = await fs.promises.writeFile(`${path}/below`, 'a').catch((it) => it);
      expect(error.code).to.equal('ENOTDIR');
      expectNoLogs(logs);
    }).finally(() => stub.restore());
  });

  it('let a destination ask pino for metadata', () =>
    passes(() => {
      watchLogFile(emptyFile());
      const destination = Object.assign(new EventEmitter(), { write() {} });
      destination[Symbol.for('pino.metadata')] = true;
      pino({}, destination).warn('a');
      expect(destination.lastLevel).to.equal(40);
    }));
});
