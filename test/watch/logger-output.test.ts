import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import bunyan from 'bunyan';
import { anywhere, expectLogs, expectNoLogs, spyLogger, watchOutput } from 'expect-logs';
import log4js from 'log4js';
import pino from 'pino';
import winston from 'winston';
import { expect, fails, passes, refuses, wait } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { newFolder } from '../support/folders';

const { format, transports } = winston;

describe('watchOutput(logger)', () => {
  const test = (title, body) => it(title, () => passes(body));
  let path, lines, stream;
  beforeEach(() => {
    path = join(newFolder(), 'app.log');
    lines = [];
    stream = new Writable({ write: (chunk, _, done) => done(void lines.push(String(chunk))) });
  });
  afterEach(() => new Promise((resolve) => log4js.shutdown(resolve)));

  function log4jsWith(appenders, used = Object.keys(appenders)) {
    log4js.configure({ appenders, categories: { default: { appenders: used, level: 'info' } } });
    return log4js.getLogger('app');
  }
  const toStream = (_, layouts) => (event) => stream.write(`${layouts.basicLayout(event)}\n`);

  const FAMILIES = {
    pino: [() => pino(stream), (it, id) => it.child({ id })],
    winston: [
      () => winston.createLogger({ transports: [new transports.Stream({ stream })] }),
      (it, id) => it.child({ id }),
    ],
    bunyan: [() => bunyan.createLogger({ name: 'app', stream }), (it, id) => it.child({ id })],
    log4js: [
      () => log4jsWith({ out: { type: { configure: toStream } } }),
      (it, id) => log4js.getLogger(`${it.category}.${id}`),
    ],
  };

  for (const [family, [create, childOf]] of Object.entries(FAMILIES)) {
    describe(family, () => {
      test('sees what passes the threshold, from earlier and later children too', () => {
        const logger = create();
        const earlier = childOf(logger, 1);
        const output = watchOutput(logger);
        logger.debug('hidden');
        logger.info('root');
        earlier.warn('earlier');
        childOf(earlier, 2).error('later');
        expect(output.tuples.map((it) => it.slice(1).join())).to.deep.equal([
          'info,root',
          'warn,earlier',
          'error,later',
        ]);
        expect(output.records.map(({ args }) => `${args[0]}\n`)).to.deep.equal(lines);
      });

      it('fails a check that the output breaks', () =>
        fails('disk full', () => {
          const logger = create();
          expectNoLogs(watchOutput(logger), 'warn');
          logger.warn('disk full');
        }));

      test("sees a child alone, and not its parent's or its sibling's", () => {
        const logger = create();
        const [child, sibling] = [childOf(logger, 1), childOf(logger, 2)];
        const [own, all] = [watchOutput(child), watchOutput(logger)];
        for (const it of [logger, child, sibling]) it.info(it === child ? 'own' : 'other');
        expect([own.messages, all.length, lines.length]).to.deep.equal([['own'], 3, 3]);
      });

      test('holds the output back, beside a spy', () => {
        const logger = spyLogger(create());
        const output = watchOutput(logger, { passthrough: false });
        logger.info('first\nsecond');
        expectLogs(output).info.exactly([/^first\nsecond$/]);
        expectLogs(logger).info.once();
        expect(lines).to.deep.equal([]);
      });

      it('leaves no trace', () => {
        const logger = create();
        const targets = [logger, ...(logger.transports ?? []), Writable.prototype];
        const before = targets.map(descriptorsOf);
        const output = passes(() => {
          const [first, second] = [watchOutput(logger), watchOutput(logger)];
          logger.info('a');
          first[Symbol.dispose]();
          logger.info('b');
          return second;
        });
        logger.info('c');
        targets.forEach((it, index) =>
          expectUntouched(it, before[index], /^_?events|haveNonRawStreams/),
        );
        expect([output.messages, lines.length]).to.deep.equal([['a', 'b'], 3]);
      });
    });
  }

  describe('pino', () => {
    test('shows a request id from a mixin, after serializers and redaction', async () => {
      const request = new AsyncLocalStorage();
      const options = {
        mixin: () => ({ requestId: request.getStore() }),
        serializers: { user: ({ id, password }) => ({ id, password }) },
        redact: ['user.password'],
      };
      const logger = pino(options, stream);
      const output = watchOutput(logger);
      const user = { id: 1, password: 'open sesame', mail: 'a@example.com' };
      await request.run('r-7', () => wait().then(() => logger.info({ user }, 'in')));
      expectLogs(output).withFields({ requestId: 'r-7', user: { password: '[Redacted]' } });
      expectNoLogs(output, 'any', anywhere(/sesame|example/));
    });

    test('sees at once what goes to a worker transport, which still writes it', async () => {
      const transport = pino.transport({ target: 'pino/file', options: { destination: path } });
      const logger = pino(transport);
      const output = watchOutput(logger);
      logger.fatal('gone');
      expect(output.output).to.deep.equal(['FATAL::gone']);
      await once(transport, 'ready');
      transport.end();
      await once(transport, 'close');
      expect(readFileSync(path, 'utf8')).to.equal(`${output.text}\n`);
    });

    test("keeps a multistream's levels working", () => {
      const logger = pino({ level: 'debug' }, pino.multistream([{ stream, level: 'warn' }]));
      const output = watchOutput(logger);
      logger.info('dropped');
      logger.warn('kept');
      expect([output.messages, lines.length]).to.deep.equal([['kept'], 1]);
    });

    test('knows its own levels and keys', () => {
      const formatters = { level: () => ({ x: 1 }) };
      const logger = pino({ customLevels: { audit: 45 }, messageKey: 'text', formatters }, stream);
      const output = watchOutput(logger);
      logger.audit('paid');
      expectLogs(output).atOrAbove('warn').level('audit').exactly(['paid']);
    });

    it('takes no stream', () =>
      refuses('with no logger', () => watchOutput(pino(stream), { only: 'stdout' })));
  });

  describe('winston', () => {
    const to = (options = {}) => new transports.Stream({ stream, ...options });

    test("shows the logger's format and each transport's, and the same text once", () => {
      const bare = to({ level: 'warn', format: format.printf((info) => `> ${info.message}`) });
      const logger = winston.createLogger({
        format: format.combine(format.label({ label: 'api' }), format.json()),
        transports: [to(), to()],
      });
      const output = watchOutput(logger);
      logger.info('a');
      logger.add(bare).warn('b');
      expectLogs(output).withFields({ label: 'api' }).exactly(['a', 'b']);
      expectLogs(output).warn.exactly(['b', /^> b$/]);
    });

    test('leaves out what a format drops, and what another logger gives the same transport', () => {
      const shared = to();
      const other = winston.createLogger({ transports: [shared] });
      const dropsPrivate = format((info) => !info.private && info)();
      const logger = winston.createLogger({
        format: format.combine(dropsPrivate, format.prettyPrint()),
        transports: [shared],
      });
      const output = watchOutput(logger);
      logger.info('a', { private: true }).info('b', { list: Array(30).fill('long enough') });
      other.info('c');
      expectLogs(output).exactly(['b']);
    });

    const slowLogger = () => {
      const slow = new winston.Transport({ log: (_, done) => setImmediate(done) });
      return winston.createLogger({ transports: [slow] });
    };

    test('sees each entry that waited for a slow transport', async () => {
      const logger = slowLogger();
      const output = watchOutput(logger);
      logger.info('a').info('b').info('b');
      await expectLogs(output).exactly(['a', 'b', 'b']).eventually();
    });

    it('refuses a negative check while entries wait', () =>
      refuses('waiting for a busy transport', () => {
        const logger = slowLogger();
        expectNoLogs(watchOutput(logger), 'warn');
        logger.info('a').error('b');
      }));

    it('refuses a transport that takes batches', () =>
      refuses('logv', () => {
        const batches = new winston.Transport({ log() {}, logv() {} });
        watchOutput(winston.createLogger({ transports: [batches] }));
      }));
  });

  test("shows bunyan's serializers, also for a raw stream", () => {
    const logger = bunyan.createLogger({
      name: 'app',
      serializers: { user: ({ id }) => id },
      streams: [{ type: 'raw', stream: new bunyan.RingBuffer({ limit: 1 }) }],
    });
    const output = watchOutput(logger);
    logger.info({ user: { id: 7, password: 'open sesame' } }, 'in');
    expectLogs(output).from('app').withFields({ user: 7 });
  });

  describe('log4js', () => {
    const layout = { type: 'pattern', pattern: '%X{user} did %m' };

    for (const type of ['file', 'fileSync', 'stdout', 'stderr', 'console']) {
      test(`shows the layout of the ${type} appender`, () => {
        const logger = log4jsWith({ out: { type, filename: path, layout } });
        const output = watchOutput(logger, { passthrough: type.startsWith('file') });
        logger.addContext('user', 'ann');
        logger.warn('pay');
        expectLogs(output).warn.exactly([/^ann did pay$/]);
      });
    }

    test('leaves out what a level filter drops', () => {
      const out = { type: { configure: toStream } };
      const errors = { type: 'logLevelFilter', appender: 'out', level: 'error' };
      const logger = log4jsWith({ out, errors }, ['errors']);
      const output = watchOutput(logger);
      logger.warn('dropped');
      logger.error('kept');
      expectLogs(output).exactly(['kept']);
    });

    test('gives the message for an appender that writes no text', () => {
      const logger = log4jsWith({ out: { type: 'recording' } });
      const output = watchOutput(logger);
      logger.warn('%d left', 3);
      expectLogs(output).warn.exactly(['3 left']);
    });
  });
});
