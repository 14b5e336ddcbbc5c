import { inspect } from 'node:util';
import { logsOf, spyLogger } from 'expect-logs';
import winston from 'winston';
import { expect, passes } from '../support/checks';
import { FAMILIES, makePino, makeWinston } from '../support/families';

const boom = new Error('boom');
const NUMBERS = { 10: 'trace', 20: 'debug', 30: 'info', 35: 'audit', 40: 'warn', 50: 'error' };

const PRINTED = [
  (log) => log.info('n=%d %s %j', 1, 'a', { b: 1 }, 'left'),
  (log) => log.warn({ a: 1 }, 'hi'),
  (log) => log.warn('hi', { a: 1 }),
  (log) => log.error('hi', boom),
  (log) => log.error(boom),
  (log) => log.info('100%', null, undefined),
  (log) => log.info(42),
];

const STRUCTURED = [
  ...PRINTED,
  (log) => log.error(boom, 'hi'),
  (log) => log.error({ err: boom }),
  (log) => log.info({ a: 1 }),
  (log) => log.child({ a: 1, b: 1 }).child({ c: 1 }).info({ b: 2 }, 'hi'),
];

const WINSTON = [
  (log) => log.info('hi', { a: 1 }),
  (log) => log.info('hi', { message: 'm' }),
  (log) => log.info({ message: 'm', a: 1 }),
  (log) => log.info({ a: 1 }),
  (log) => log.error('hi', boom),
  (log) => log.info('n=%d', 1),
  (log) => log.info('hi %s', 'you', { a: 1 }),
  (log) => log.info('hi', { a: 1 }, { b: 2 }),
  (log) => log.info(),
  (log) => log.log('warn', 'hi', { a: 1 }),
  (log) => log.log('warn', 'hi'),
  (log) => log.log({ level: 'error', message: 'hi', a: 1 }),
  (log) => log.child({ a: 1, env: 'child' }).info('hi'),
  (log) => log.child({ a: 1 }).child({ b: 1 }).log('warn', 'hi', { env: 'call' }),
  (log) => log.info('a').warn('b'),
];

const SUITES = {
  pino: [
    makePino,
    ...STRUCTURED,
    (log) => log.info('%s %o', { a: 1 }, 'b'),
    (log) => log.info({ msg: 'm' }),
    (log) => log.info(null, 'hi'),
    (log) => log.info(),
    (log) => log.child({ name: 'db' }, { level: 'trace', msgPrefix: '[db] ' }).trace('hi'),
  ],
  'pino with options': [
    () =>
      makePino({
        name: 'app',
        customLevels: { audit: 35 },
        msgPrefix: '> ',
        messageKey: 'message',
      }),
    (log) => log.audit('hi %s', 'you'),
    (log) => log.info({ message: 'm', msg: 'field' }),
    (log) => log.error(boom),
    (log) => log.child({}, { msgPrefix: '>> ' }).info('hi'),
  ],
  bunyan: [FAMILIES.bunyan.make, ...STRUCTURED, (log) => log.info(), (log) => log.debug()],
  winston: [makeWinston, ...WINSTON],
  'winston with splat and defaultMeta': [
    () => {
      const format = winston.format.combine(winston.format.splat(), winston.format.json());
      return makeWinston({ format, defaultMeta: { env: 'default' } });
    },
    ...WINSTON,
  ],
  log4js: [
    FAMILIES.log4js.make,
    ...PRINTED,
    (log) => log.log('WARN', 'x'),
    (log) => log.log('hello'),
    (log) => log.log('hello', 'x'),
    (log) => log.mark('x'),
  ],
  loglevel: [FAMILIES.loglevel.make, ...PRINTED],
  consola: [
    FAMILIES.consola.make,
    ...PRINTED,
    (log) => log.success('done'),
    (log) => log.info({ message: 'm', type: 'error', level: 0 }),
    (log) => log.info.raw('raw', 1),
    (log) => log.withTag('a').withTag('b').warn('hi'),
  ],
  NestJS: [
    FAMILIES.NestJS.make,
    (log) => log.log('hi'),
    (log) => log.log('hi', 'there'),
    (log) => log.log('n=%d', 1),
    (log) => log.error('hi', boom.stack),
    (log) => log.fatal('hi'),
  ],
  console: [
    FAMILIES.console.make,
    ...PRINTED,
    (log) => log.assert(false, 'x %d', 1),
    (log) => log.assert(false),
    (log) => log.assert(true, 'x'),
    (log) => log.table([{ a: 1 }]),
    (log) => log.count('x'),
    (log) => log.dir({ a: { b: 1 } }, { depth: 0 }),
    (log) => log.group('x'),
  ],
};

function expectAgreement(record, entry, structured) {
  const key = 'message' in entry ? 'message' : 'msg';
  const { level, name, [key]: message = '', ...fields } = entry;
  if (level) expect(record.level).to.equal(NUMBERS[level] ?? level);
  if (name !== undefined) expect(record.name).to.equal(name);
  expect(record.message).to.equal(typeof message === 'string' ? message : inspect(message));
  if (!structured) return;
  // Each logger serializes an error in its own way, and bunyan adds its format's version.
  const data = (it) => ({ ...it, err: 'err' in it, v: 0, name: '' });
  expect(data(record.fields)).to.deep.equal(data(fields));
}

for (const [name, [make, ...calls]] of Object.entries(SUITES)) {
  describe(`with and without the spy: ${name}`, () => {
    for (const call of calls) {
      it(String(call).replace('(log) => ', ''), () => {
        const run = (prepare) => {
          const { logger, written } = make();
          const result = call(prepare(logger));
          return {
            logger,
            outcome: [
              written(),
              result === logger ? 'the logger' : (result?.constructor.name ?? result),
            ],
          };
        };
        const bare = run((logger) => logger);
        passes(() => {
          const { logger, outcome } = run(spyLogger);
          expect(outcome).to.deep.equal(bare.outcome);
          const { records } = logsOf(logger);
          expect(records).to.have.length(outcome[0].length);
          const structured = /pino|bunyan|winston/.test(name);
          records.forEach((record, index) =>
            expectAgreement(record, outcome[0][index], structured),
          );
        });
      });
    }
  });
}
