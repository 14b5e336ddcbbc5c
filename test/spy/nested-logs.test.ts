import bunyan from 'bunyan';
import { expectLogs, logsOf, spyLogger } from 'expect-logs';
import pino from 'pino';
import winston from 'winston';
import { expect, passes } from '../support/checks';
import { makePino, makeWinston } from '../support/families';
import { sink, whileWriting } from '../support/loggers';

const expectSeen = (logger, ...lines) =>
  expect(logsOf(logger).records.map(({ level, message }) => `${level} ${message}`)).to.eql(lines);
const messagesOf = (written) => written().map((line) => line.msg ?? line.message);

describe('a log during a log', () => {
  const test = (title, body) => it(title, () => passes(body));

  test('by a wrapper is its own, unless it is at the same level or repeats the message', () => {
    const logger = spyLogger({
      info(text) {
        if (text.length > 4) this.error('too long');
        this.log('info', text.toUpperCase());
      },
      fatal(text) {
        this.error(`fatal: ${text}`);
      },
      error() {},
      log() {},
    });
    logger.info('hello');
    logger.fatal('down');
    expectSeen(logger, 'info hello', 'error too long', 'fatal down');
  });

  test('by a winston format is its own, and the look at that format logs nothing', () => {
    const alarm = winston.format((info) => {
      if (!info.isAlarm) logger.log('info', 'alarm', { isAlarm: true });
      return info;
    });
    const { logger, written } = makeWinston({
      format: winston.format.combine(alarm(), winston.format.json()),
    });
    spyLogger(logger).info('n=%d', 1);
    expectSeen(logger, 'info n=%d', 'info alarm');
    expect(messagesOf(written)).to.have.members(['n=%d', 'alarm']).and.have.length(2);
  });

  test('by a winston listener is its own', async () => {
    const logger = spyLogger(makeWinston().logger);
    logger.on('data', (entry) => entry.level === 'warn' && logger.error('alarm'));
    logger.transports[0].once('logged', () => logger.info('later'));
    logger.warn('hot');
    await expectLogs(logger).exactly(['hot', 'alarm', 'later']).eventually();
  });

  test("by winston's default logger is its own", () => {
    const transport = new winston.transports.Stream({ stream: sink() });
    whileWriting.run = () => {
      whileWriting.run = () => {};
      winston.warn('again');
    };
    winston.add(transport);
    spyLogger(winston).warn('hot');
    winston.remove(transport);
    expectSeen(winston, 'warn hot', 'warn again');
  });

  test('by a serializer or a toJSON is its own, and printed once', () => {
    const { logger, written } = makePino({
      serializers: { id: (id) => [logger.warn('serializer'), id][1] },
    });
    spyLogger(logger).info({ id: 1 }, '%j', { toJSON: () => [logger.error('toJSON'), 2][1] });
    expectSeen(logger, 'info 2', 'error toJSON', 'warn serializer');
    expect(messagesOf(written)).to.eql(['toJSON', 'serializer', '2']);
  });

  for (const passthrough of [true, false]) {
    test(`by a toString that warns only once is not lost, with passthrough ${passthrough}`, () => {
      const { logger, written } = makePino();
      let hasWarned = false;
      const toString = () => {
        if (!hasWarned) logger.warn('old id');
        hasWarned = true;
        return '7';
      };
      spyLogger(logger, { passthrough }).info('id %s', { toString });
      expectSeen(logger, 'info id 7', 'warn old id');
      expect(messagesOf(written)).to.eql(passthrough ? ['old id', 'id 7'] : []);
    });
  }

  test('by a toString is not made if the real logger drops the call', () => {
    const stream = sink();
    const logger = spyLogger(bunyan.createLogger({ name: 'app', stream }));
    logger.debug('%s', { toString: () => [logger.warn('read'), 'a'][1] });
    expectSeen(logger, 'debug a');
    expect(stream.lines).to.eql([]);
  });

  test('by a pino hook that logs twice is two', () => {
    function logMethod(args, method) {
      method.apply(this, args);
      method.call(this, 'twice');
    }
    const logger = spyLogger(pino({ hooks: { logMethod } }, sink()));
    logger.warn('once');
    expectSeen(logger, 'warn once', 'warn twice');
  });
});

describe('what a toString logs only once', () => {
  it('is kept apart from what it logs each time, at that level or another', () => {
    for (const [each, once] of [
      ['warn', 'error'],
      ['warn', 'warn'],
    ]) {
      passes(() => {
        const logger = spyLogger(pino({}, sink()));
        let count = 0;
        const toString = () => {
          logger[each]('each');
          logger.debug('each too');
          if (count++ === 0) logger[once]('once');
          return 'a';
        };
        logger.info('%s', { toString });
        expectLogs(logger).inAnyOrder(['a', 'each', 'each too', 'once']).times(4);
      });
    }
  });

  it('is printed once, also if it comes before what is logged each time', () =>
    passes(() => {
      const { logger, written } = makePino();
      let count = 0;
      const toString = () => {
        if (count++ === 0) logger.error('once');
        logger.warn('each');
        return 'a';
      };
      spyLogger(logger).info('%s', { toString });
      expectLogs(logger).inAnyOrder(['a', 'once', 'each']).times(3);
      expect(messagesOf(written)).to.deep.equal(['once', 'each', 'a']);
    }));
});

it('a muted call returns what winston returns, so that calls can be chained', () =>
  passes(() => {
    const logger = spyLogger(makeWinston().logger, { passthrough: false });
    expect(logger.info('a')).to.equal(logger);
  }));

it('what a matcher logs during a call is printed, and is no record', () =>
  passes(() => {
    const { logger, written } = makePino();
    let hasLogged = false;
    const logsOnce = () => {
      if (!hasLogged) logger.info('from the matcher');
      return (hasLogged = true);
    };
    expectLogs(spyLogger(logger)).warn.with(logsOnce).muted();
    logger.warn('a');
    expectSeen(logger, 'warn a');
    expect(messagesOf(written)).to.eql(['from the matcher']);
  }));

describe('on a logger of no known family, an inner call', () => {
  it('to another logger is a record, whatever it says', () =>
    passes((other) => {
      spyLogger({ info: (message) => other.info(message) }).info('a');
      expectLogs().exactly(['a', 'a']);
    }));

  it('at another level is a record, if the outer one has no message', () =>
    passes(() => {
      const logger = spyLogger({ info: () => logger.warn('inner'), warn() {} });
      logger.info('');
      expectLogs(logger).exactly(['', 'inner']);
    }));
});
