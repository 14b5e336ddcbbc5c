import { ConsoleLogger, Logger } from '@nestjs/common';
import { logs as otel } from '@opentelemetry/api-logs';
import bunyan from 'bunyan';
import { createConsola } from 'consola';
import debug from 'debug';
import { expectLogs, expectNoLogs, logsOf, spyLogger } from 'expect-logs';
import log4js from 'log4js';
import loglevel from 'loglevel';
import pino from 'pino';
import pino8 from 'pino8';
import winston from 'winston';
import { expect, fails, passes } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import {
  configureLog4js,
  configureNest,
  FAMILIES,
  FAMILIES_WITHOUT_METHODS,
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

  test('keeps the numbers of custom levels', () => {
    const customLevels = { chat: 10, alarm: 50, page: 55, doom: 60, end: 70 };
    const logger = spyLogger(
      pino({ customLevels, useOnlyCustomLevels: true, level: 'chat' }, sink()),
    );
    logger.chat('hi');
    logger.alarm('fire');
    expectLogs(logger).atOrAbove('error').exactly(['fire']);
  });

  test('8: sees the earlier children of a silent root', () => {
    const root = pino8({ level: 'silent' });
    const grandchild = root.child({ job: 1 }).child({ step: 2 });
    spyLogger(root);
    grandchild.error('lost');
    expectLogs(root).withFields({ job: 1, step: 2 }).exactly(['lost']);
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

  test('takes the new level of an entry that is used again', () => {
    const logger = spyLogger(makeWinston().logger);
    const entry = { level: 'info', message: 'a' };
    logger.log(entry);
    logger.log(Object.assign(entry, { level: 'error' }));
    logger.write(Object.assign(entry, { level: 'warn' }));
    expectOutput(logger, 'INFO::a', 'ERROR::a', 'WARN::a');
  });

  test('sees write on a child that alone is spied', () => {
    const { logger } = makeWinston();
    const child = spyLogger(logger.child({ id: 1 }));
    child.write({ level: 'error', message: 'a' });
    logger.error('b');
    expectOutput(child, 'ERROR::a');
  });

  test('gives a level that it lacks a rank', () => {
    const logger = spyLogger(makeWinston().logger, { passthrough: false });
    logger.log('audit', 'a');
    logger.log('emerg', 'b');
    expectLogs(logger).atOrAbove('trace').exactly(['a', 'b']);
    expectLogs(logger).atOrAbove('error').exactly(['b']);
  });
});

describe('bunyan', () => {
  it('puts back the level of each stream', () => {
    const streams = ['warn', 'fatal'].map((level) => ({ level, stream: sink() }));
    const logger = bunyan.createLogger({ name: 'app', streams });
    passes(() => logsOf(spyLogger(logger)).setLevel('trace'));
    expect([logger.level(), ...logger.levels()]).to.deep.equal([40, 40, 60]);
  });

  test('sees an earlier child whatever its fields and streams, but no sibling', () => {
    const root = bunyan.createLogger({ name: 'shop', region: 'eu', stream: sink() });
    const children = [root.child({ job: 1 }), root.child({ region: 'us' }), root.child({})];
    const sibling = root.child({ job: 2 });
    root.addStream({ stream: sink() });
    spyLogger(children[0]);
    sibling.error('other');
    spyLogger(root);
    children.forEach((child, index) => child.error(`${index}`));
    expectLogs(root).exactly(['0', '1', '2']);
    expectLogs(children[0]).exactly(['0']);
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

  test('covers instances and static calls through the prototype', () => {
    spyLogger(Logger.prototype, { passthrough: false });
    new Logger('Orders').error('a');
    Logger.warn('b', 'Static');
    expectOutput(Logger.prototype, 'ERROR:Orders:a', 'WARN:Static:b');
  });

  test('has its context and levels read by both bridges', () => {
    const [viaWinston, viaPino] = ['nest-winston', "nestjs-pino's Logger"].map((name) =>
      spyLogger(FAMILIES[name].make().logger),
    );
    for (const logger of [viaWinston, viaPino]) {
      logger.log('error', 'Orders');
      logger.verbose('detail', 'Orders');
    }
    expectOutput(viaWinston, 'INFO:Orders:error', 'VERBOSE:Orders:detail');
    expectOutput(viaPino, 'INFO:Orders:error', 'TRACE:Orders:detail');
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

describe('consola', () => {
  test("takes an entry's level, and its type only if that is one of its own", () => {
    const logger = spyLogger(createConsola({ reporters: [] }));
    logger.error({ message: 'a', type: 'card_error' });
    logger.info({ message: 'b', level: 1 });
    logger.info({ message: 'c', type: 'ERROR' });
    logger.error({ message: 'd', type: 'info', level: 'high' });
    expectOutput(logger, 'ERROR::a', 'WARN::b', 'ERROR::c', 'ERROR::d');
    expectLogs(logger).withFields({ type: 'card_error' }).once();
  });

  test('records a paused call once', () => {
    const logger = spyLogger(FAMILIES.consola.make().logger);
    logger.pauseLogs();
    logger.warn('a');
    logger.resumeLogs();
    expectOutput(logger, 'WARN::a');
  });
});

describe('LogLayer', () => {
  test("has a builder's metadata and error, also below the threshold", () => {
    const error = new Error('boom');
    const logger = spyLogger(FAMILIES.LogLayer.make().logger).withContext({ id: 1 });
    logger.withMetadata({ a: 1 }).withError(error).debug('failed', 2);
    logger.metadataOnly({ b: 1 }, 'warn');
    expectLogs(logger).exactly([
      { level: 'debug', message: 'failed 2', fields: { id: 1, a: 1 }, error },
      { level: 'warn', fields: { id: 1, b: 1 } },
    ]);
  });
});

describe('LogTape', () => {
  test('fills in placeholders, and waits for async properties', async () => {
    const logger = spyLogger(FAMILIES.LogTape.make().logger);
    logger
      .with({ user: { name: 'ann' } })
      .getChild('db')
      .debug('{user.name} has {count}', () => ({ count: 2 }));
    await logger.warn('slow by {ms}', async () => ({ ms: 5 }));
    expectLogs(logger).exactly([{ message: 'ann has 2', name: /\.db$/ }, 'slow by 5']);
  });
});

describe('Powertools', () => {
  test('has appended keys, extra objects and the error', () => {
    const error = new Error('boom');
    const logger = spyLogger(FAMILIES.Powertools.make().logger);
    logger.appendKeys({ id: 1 });
    logger.critical('down', { a: 1 }, error);
    expectLogs(logger).fatal.from('app').withFields({ id: 1, a: 1 }).withError(error);
  });
});

describe('tslog', () => {
  test('ranks silly and a level of its own by their ids, and names a sub-logger', () => {
    const logger = spyLogger(FAMILIES.tslog.make().logger).getSubLogger({ name: 'a' });
    logger.silly('x');
    logger.getSubLogger({ name: 'b', prefix: ['>'] }).log(5.5, 'ALARM', 'y');
    expectOutput(logger, 'SILLY:a:x', 'ALARM:a:b:> y');
    expectLogs(logger).atOrAbove('error').once();
  });
});

describe('OpenTelemetry', () => {
  test("covers a provider's loggers, and the API's logger with no provider", () => {
    const { logger, provider } = FAMILIES_WITHOUT_METHODS.OpenTelemetry.make();
    spyLogger(provider);
    logger.emit({ severityNumber: 21, body: 'a', attributes: { id: 1 } });
    provider.getLogger('db').emit({ severityText: 'Warn', body: 'b' });
    expectOutput(provider, 'FATAL:app:a', 'WARN:db:b');
    expectLogs(provider).withFields({ id: 1 }).once();
    const ofApi = spyLogger(otel.getLogger('api'));
    ofApi.emit({ body: 'c' });
    expectOutput(ofApi, 'INFO:api:c');
  });
});

describe('debug', () => {
  it('records what DEBUG does not enable, and prints only what it does', () => {
    const { logger, written } = FAMILIES_WITHOUT_METHODS.debug.make();
    const other = debug('other');
    expect(other.enabled).to.equal(false);
    passes(() => {
      spyLogger(debug);
      logger('n=%d %o', 1, { a: 1 });
      other('hidden');
      debug.enable('none');
      logger('hidden too');
      expectOutput(debug, 'DEBUG:app:n=1 { a: 1 }', 'DEBUG:other:hidden', 'DEBUG:app:hidden too');
    });
    expect([logger.enabled, other.enabled, debug.disable()]).to.deep.equal([false, false, 'none']);
    expect(written().map((it) => it.message)).to.deep.equal(['n=1 { a: 1 }']);
  });

  test('covers only its own namespace and those below, given one instance', () => {
    const [logger, other] = [debug('db'), debug('web')];
    spyLogger(logger).extend('pool')('a');
    other('b');
    expect(other.enabled).to.equal(false);
    expectOutput(logger, 'DEBUG:db:pool:a');
  });
});
