import { Console } from 'node:console';
import { format } from 'node:util';
import { ConsoleLogger, Logger as NestLogger } from '@nestjs/common';
import bunyan from 'bunyan';
import { createConsola } from 'consola';
import log4js from 'log4js';
import loglevel from 'loglevel';
import pino from 'pino';
import winston from 'winston';
import { sink } from './loggers';

// Each `make` gives a real logger at info, and `written()`: what it wrote, as plain objects.

function jsonOutput(create) {
  const stream = sink();
  const steady = (key, value) => (/^(time|timestamp|pid|hostname)$/.test(key) ? undefined : value);
  return {
    logger: create(stream),
    written: () => stream.lines.map((line) => JSON.parse(line, steady)),
  };
}

export const makePino = (options) => jsonOutput((stream) => pino({ ...options }, stream));

export const makeWinston = (options) =>
  jsonOutput((stream) =>
    winston.createLogger({ transports: [new winston.transports.Stream({ stream })], ...options }),
  );

export const makeBunyan = () =>
  jsonOutput((stream) => bunyan.createLogger({ name: 'app', stream }));

export function configureLog4js(level = 'info', more = {}) {
  const events = [];
  const keep = ({ level, categoryName, data }) =>
    events.push({
      level: level.levelStr.toLowerCase(),
      name: categoryName,
      message: format(...data),
    });
  log4js.configure({
    appenders: { keep: { type: { configure: () => keep } } },
    categories: { default: { appenders: ['keep'], level } },
    ...more,
  });
  return () => events;
}

export function configureNest() {
  const events = [];
  class Output extends ConsoleLogger {
    printMessages(messages, name, level) {
      events.push({ level: level === 'log' ? 'info' : level, name, message: messages.join(' ') });
    }
    printStackTrace() {}
  }
  NestLogger.overrideLogger(new Output({ logLevels: ['log'] }));
  return () => events;
}

let loglevels = 0;

export const FAMILIES = {
  pino: {
    make: makePino,
    message: 'msg',
    child: (logger, id) => logger.child({ [id]: id }),
    seesEarlierChildren: true,
    silence: (logger) => (logger.level = 'silent'),
    setDebug: (logger) => (logger.level = 'debug'),
    guard: (logger) => logger.isLevelEnabled('debug'),
  },
  winston: {
    make: makeWinston,
    child: (logger, id) => logger.child({ [id]: id }),
    seesEarlierChildren: true,
    silence: (logger) => [(logger.silent = true), (logger.transports[0].level = 'error')],
    setDebug: (logger) => (logger.level = 'debug'),
    guard: (logger) => logger.isDebugEnabled(),
  },
  bunyan: {
    make: makeBunyan,
    message: 'msg',
    child: (logger, id) => logger.child({ [id]: id }),
    seesEarlierChildren: true,
    silence: (logger) => logger.level(100),
    setDebug: (logger) => logger.level('debug'),
    guard: (logger) => logger.debug(),
  },
  log4js: {
    make: () => ({ written: configureLog4js(), logger: log4js.getLogger('app') }),
    silence: (logger) => (logger.level = 'off'),
    setDebug: (logger) => (logger.level = 'debug'),
    guard: (logger) => logger.isDebugEnabled(),
  },
  loglevel: {
    make() {
      const events = [];
      const logger = loglevel.getLogger(`app${loglevels++}`);
      logger.methodFactory =
        (level) =>
        (...args) =>
          void events.push({ level, message: format(...args) });
      logger.setLevel('info', false);
      return { logger, written: () => events };
    },
    silence: (logger) => logger.disableAll(false),
    setDebug: (logger) => logger.setLevel('debug', false),
    guard: (logger) => logger.getLevel() <= logger.levels.DEBUG,
  },
  consola: {
    make() {
      const events = [];
      const log = ({ type, tag, args }) =>
        events.push({
          level: type,
          name: tag,
          message: format(...args.map((it) => (it instanceof Error ? it.message : it))),
        });
      return {
        logger: createConsola({ level: 3, throttle: 0, reporters: [{ log }] }),
        written: () => events,
      };
    },
    child: (logger, id) => logger.withDefaults({ [id]: id }),
    silence: (logger) => (logger.level = -999),
    setDebug: (logger) => (logger.level = 4),
    guard: (logger) => logger.level >= 4,
  },
  NestJS: {
    make: () => ({ written: configureNest(), logger: new NestLogger('App') }),
    info: 'log',
    silence: () => NestLogger.overrideLogger(['fatal']),
    setDebug: () => NestLogger.overrideLogger(['debug']),
    guard: () => NestLogger.isLevelEnabled('debug'),
  },
  console: {
    make() {
      const stream = sink();
      return {
        logger: new Console(stream),
        written: () => stream.lines.map((message) => ({ message })),
      };
    },
  },
};
