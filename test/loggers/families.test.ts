import { ConsoleLogger, Logger } from '@nestjs/common';
import bunyan from 'bunyan';
import { expectLogs, expectNoLogs, logsOf, spyLogger } from 'expect-logs';
import log4js from 'log4js';
import loglevel from 'loglevel';
import pino from 'pino';
import winston from 'winston';
import { expect, fails, passes } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import {
  configureLog4js,
  configureNest,
  FAMILIES,
  makePino,
  makeWinston,
} from '../support/families';
import { sink } from '../support/loggers';

const test = (title, body) => it(title, () => passes(body));
const expectOutput = (source, ...lines) => expect(logsOf(source).output).to.deep.equal(lines);

describe('pino', () => {
  test('records an earlier child that has a level of its own', () => {
    const { logger } = makePino();
    const early = logger.child({ name: 'db', id: 1 }, { level: 'debug' });
    spyLogger(logger);
    early.debug({ a: 1 }, 'n=%d', 1);
    early.debug('again');
    expectOutput(logger, 'DEBUG:db:n=1', 'DEBUG:db:again');
    expectLogs(early).withFields({ id: 1, a: 1 }).once();
    expect(logger.debug).to.have.been.calledTwice;
  });

  it("keeps a child's change of level from its parent, and the other way round", () => {
    const { logger, written } = makePino();
    const [own, following] = passes(() => {
      const children = [spyLogger(logger).child({}), logger.child({})];
      children[0].level = 'error';
      logger.level = 'debug';
      for (const child of children) child.debug('a');
      expectLogs(logger).twice();
      return children;
    });
    own.warn('b');
    following.debug('c');
    expect(written().map((entry) => entry.msg)).to.deep.equal(['a', 'c']);
  });

  it('ranks custom levels, in either direction', () => {
    const body = (options, floor) => () => {
      const { logger } = makePino(options);
      expectNoLogs(spyLogger(logger), floor);
      logger.audit('a');
    };
    const between = { customLevels: { audit: 45 } };
    const reversed = {
      customLevels: { low: 9, audit: 5, top: 1 },
      useOnlyCustomLevels: true,
      level: 'low',
      levelComparison: 'DESC',
    };
    fails('found 1', body(between, 'warn'));
    passes(body(between, 'error'));
    fails('found 1', body(reversed, 'low'));
    passes(body(reversed, 'top'));
  });

  test('shows fields before redaction', () => {
    const { logger, written } = makePino({ redact: ['password'] });
    spyLogger(logger).info({ password: 's' });
    expectLogs(logger).withFields({ password: 's' });
    expect(written()[0].password).to.equal('[Redacted]');
  });

  test('opens a logger that is not enabled', () => {
    const logger = spyLogger(pino({ enabled: false }, sink()));
    expect(logsOf(logger).atLevel('trace', () => logger.isLevelEnabled('trace'))).to.equal(true);
    expect(logger.level).to.equal('silent');
  });
});

describe('winston', () => {
  test('records timers, on a child too', () => {
    const logger = spyLogger(makeWinston().logger);
    const child = logger.child({ id: 1 });
    logger.profile('job');
    logger.profile('job');
    child.startTimer().done({ message: 'timed', level: 'warn' });
    expectOutput(logger, 'INFO::job', 'WARN::timed');
    expectLogs(child).withFields({ id: 1, durationMs: (ms) => ms >= 0 });
  });

  test('ranks its own levels, and reads syslog names', () => {
    const npm = spyLogger(makeWinston().logger);
    for (const level of ['silly', 'debug', 'verbose', 'http', 'info']) npm[level](level);
    expectLogs(npm).atOrAbove('verbose').exactly(['verbose', 'http', 'info']);
    const syslog = spyLogger(makeWinston({ levels: winston.config.syslog.levels }).logger);
    for (const level of ['notice', 'warning', 'crit']) syslog[level](level);
    expectLogs(syslog).warn.exactly(['warning']);
    expectLogs(syslog).atOrAbove('warn').exactly(['warning', 'crit']);
  });

  test('is not misled by a format that changes the entry, or by an unbound call', () => {
    const { info } = spyLogger(makeWinston({ format: winston.format.cli() }).logger);
    info({ message: 'hi' });
    expectLogs().info.exactly(['hi']);
  });

  it('covers the default logger through the module', () => {
    const before = descriptorsOf(winston);
    passes(() => {
      spyLogger(winston, { passthrough: false });
      winston.info('a');
      winston.log('warn', 'b');
      winston.child({ id: 1 }).error('c');
      expectOutput(winston, 'INFO::a', 'WARN::b', 'ERROR::c');
      expect(winston.info).to.have.been.calledOnce;
    });
    expectUntouched(winston, before);
  });
});

describe('bunyan', () => {
  it('puts back the level of each stream', () => {
    const streams = ['warn', 'fatal'].map((level) => ({ level, stream: sink() }));
    const logger = bunyan.createLogger({ name: 'app', streams });
    passes(() => logsOf(spyLogger(logger)).setLevel('trace'));
    expect([logger.level(), ...logger.levels()]).to.deep.equal([40, 40, 60]);
  });
});

describe('log4js', () => {
  it('covers every getLogger() through the module, across configure()', () => {
    configureLog4js();
    const early = log4js.getLogger('early');
    const before = descriptorsOf(log4js);
    const written = passes(() => {
      spyLogger(log4js);
      early.info('a');
      const written = configureLog4js('warn', {
        levels: { AUDIT_X: { value: 35_000, colour: 'red' } },
      });
      const late = log4js.getLogger('db.pool');
      late.addContext('id', 1);
      late.debug('b');
      late.auditX('c');
      expectOutput(log4js, 'INFO:early:a', 'DEBUG:db.pool:b', 'AUDIT_X:db.pool:c');
      expectLogs(log4js).from('db').atOrAbove('warn').withFields({ id: 1 }).once();
      return written;
    });
    expectUntouched(log4js, before);
    expect(written()).to.have.length(1);
  });

  it('opens one category, and leaves no level on its subcategories', () => {
    configureLog4js('off');
    const isOpen = (name) => log4js.getLogger(name).isDebugEnabled();
    passes(() => {
      logsOf(spyLogger(log4js)).setLevel('debug', 'db');
      expect(['db', 'db.pool', 'web'].map(isOpen)).to.deep.equal([true, true, false]);
    });
    expect(['db', 'db.pool'].map(isOpen)).to.deep.equal([false, false]);
  });
});

describe('loglevel', () => {
  it('covers named loggers through the root, and leaves their level inherited', () => {
    const early = loglevel.getLogger('early');
    passes(() => {
      logsOf(spyLogger(loglevel, { passthrough: false })).setLevel('trace');
      early.log('a');
      loglevel.rebuild();
      loglevel.getLogger('late').warn('b');
      expectOutput(loglevel, 'DEBUG:early:a', 'WARN:late:b');
    });
    loglevel.setLevel('error', false);
    loglevel.rebuild();
    expect(early.getLevel()).to.equal(loglevel.levels.ERROR);
    loglevel.resetLevel();
  });
});

describe('NestJS', () => {
  it('covers every instance and the static calls through the class', () => {
    const written = configureNest();
    const early = new Logger('Early');
    const before = [Logger, Logger.prototype].map(descriptorsOf);
    passes(() => {
      spyLogger(Logger);
      early.log('a');
      new Logger('Late').verbose('b');
      new Logger().warn('c', 'Given');
      Logger.error('d', new Error('boom').stack, 'Static');
      expectOutput(Logger, 'INFO:Early:a', 'VERBOSE:Late:b', 'WARN:Given:c', 'ERROR:Static:d');
      expectLogs(Logger).withFields({ stack: /boom/ }).once();
      expect(Logger.log).to.have.been.calledOnceWith('a');
    });
    [Logger, Logger.prototype].forEach((it, index) => expectUntouched(it, before[index]));
    expect(written()).to.have.length(3);
  });

  test('takes an object in the place of the message for an entry', () => {
    const error = new Error('boom');
    const logger = spyLogger(new Logger('Auth'), { passthrough: false });
    logger.log({ message: 'in', password: 'x' });
    logger.error({ code: 7, error });
    expectLogs(logger).info.withFields({ password: 'x' }).exactly(['in']);
    expectLogs(logger).error.withFields({ code: 7 }).withError(error);
  });

  test('can be given the stand-alone logger as its service', () => {
    const service = spyLogger();
    Logger.overrideLogger(service);
    if (service.isLevelEnabled('debug')) new Logger().log('hi');
    configureNest();
    expectLogs(service).info.exactly(['hi']);
  });

  test('reads a ConsoleLogger, whose last string is the context', () => {
    const logger = spyLogger(new ConsoleLogger('Own'), { passthrough: false });
    logger.log('a', { id: 1 });
    logger.warn(() => 'b', 'Other');
    expectOutput(logger, 'INFO:Own:a', 'WARN:Other:b');
    expectLogs(logger).withFields({ id: 1 }).once();
  });
});

describe('the console', () => {
  test('records trace and assert once, each at its own level', () => {
    const { logger, written } = FAMILIES.console.make();
    spyLogger(logger).trace('x');
    logger.assert(false, 'y');
    expectOutput(logger, 'TRACE::x', 'WARN::Assertion failed: y');
    expect(written()[0].message).to.match(/^Trace: x\n +at /);
  });

  it('is left as it was', () => {
    const before = descriptorsOf(console);
    passes(() => {
      spyLogger(console, { passthrough: false }).log('a');
      expectOutput(console, 'INFO::a');
    });
    expectUntouched(console, before);
  });
});
