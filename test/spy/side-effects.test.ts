import { expectLogs, expectNoLogs, restoreLogger, spyLogger } from 'expect-logs';
import pino from 'pino';
import { expect, passes } from '../support/checks';
import { FAMILIES, makeWinston } from '../support/families';
import { plainLogger, whileWriting } from '../support/loggers';

describe('with a spy', () => {
  afterEach(() => (whileWriting.run = () => {}));

  for (const passthrough of [true, false]) {
    it(`a getter of a winston child runs once for each line (passthrough: ${passthrough})`, () =>
      passes(() => {
        const { logger, written } = makeWinston();
        let count = 0;
        const counting = () =>
          logger.child({
            get count() {
              return ++count;
            },
          });
        const earlier = counting();
        spyLogger(logger, { passthrough });
        earlier.info('a');
        counting().log('warn', 'b');
        expectLogs(logger)
          .exactly([{ fields: { count: 1 } }, { fields: { count: 2 } }])
          .verify();
        expect([count, written().map((it) => it.count)]).to.deep.equal([
          2,
          passthrough ? [1, 2] : [],
        ]);
      }));
  }

  it("a check mutes a winston child's line by its bindings", () =>
    passes(() => {
      const { logger, written } = makeWinston();
      const child = logger.child({ job: 7 });
      expectLogs(spyLogger(logger)).withFields({ job: 7 }).muted();
      child.info('a');
      logger.info('b');
      expect(written().map((it) => it.message)).to.deep.equal(['b']);
    }));

  it("a winston logger's own write gets only real entries", () =>
    passes(() => {
      const { logger } = makeWinston();
      const messages = [];
      const child = Object.create(logger.child({}), {
        write: { value: (it) => messages.push(it.message) },
      });
      spyLogger(logger);
      child.info('a');
      expect(messages).to.deep.equal(['a']);
    }));

  it('no getter of a home-made logger runs', () =>
    passes(() => {
      const logger = { info(_) {} };
      for (const key of ['levels', 'fields', 'settings', 'category'])
        Object.defineProperty(logger, key, { get: () => expect.fail(`${key} was read`) });
      spyLogger(logger).info('a');
      expectLogs(logger).once();
    }));

  for (const name of ['pino', 'winston', 'bunyan', 'log4js', 'loglevel', 'consola', 'console']) {
    it(`stack formatting is left alone while ${name} writes`, () =>
      passes(() => {
        const state = () => [
          Error.prepareStackTrace,
          Error.stackTraceLimit,
          Error.captureStackTrace,
        ];
        let during;
        whileWriting.run = () => (during = state());
        spyLogger(FAMILIES[name].make().logger).info('a');
        expect(during).to.have.ordered.members(state());
      }));
  }

  it('a logged stack keeps its length, also where the logger names its caller', () =>
    passes(() => {
      const deep = (depth) => (depth ? deep(depth - 1) : new Error('deep'));
      const lengths = [];
      const write = (line) => lengths.push(JSON.parse(line).err.stack.split('\n').length);
      const { stackTraceLimit } = Error;
      for (const mixin of [undefined, () => ({ caller: new Error().stack })]) {
        Error.stackTraceLimit = 50;
        const error = deep(60);
        Error.stackTraceLimit = stackTraceLimit;
        spyLogger(pino({ mixin }, { write })).error(error);
      }
      expect(lengths).to.deep.equal([51, 51]);
    }));
});

describe('a spied logger keeps', () => {
  it('its methods when it is spied twice', () =>
    passes((logger) => {
      const { info } = logger;
      expect(spyLogger(logger).info).to.equal(info);
    }));

  it('the keys that it shows', () =>
    passes(() => {
      const accessor = { get: () => () => {}, configurable: true, enumerable: true };
      const logger = Object.create({ info() {} }, { warn: accessor });
      expect(Object.keys(spyLogger(logger))).to.deep.equal(['warn']);
    }));

  it('the receiver of a getter that gives its method, own or inherited', () =>
    passes(() => {
      const base = {
        get info() {
          return () => this.id;
        },
      };
      for (const logger of [Object.create(base), base]) {
        const child = Object.create(spyLogger(logger), { id: { value: 'child' } });
        expect(Reflect.apply(logger.info, child, [])).to.equal('child');
      }
    }));

  it('no method that its adapter lists and it lacks', () =>
    passes(() => {
      const adapter = { levels: () => ({ info: 'info', fatal: 'fatal' }), read: () => undefined };
      expect(spyLogger(plainLogger(), { adapter })).not.to.have.property('fatal');
    }));

  it('a helper that cannot be replaced', () =>
    passes(() => {
      const flush = () => 'flushed';
      const logger = Object.defineProperty(plainLogger(), 'flush', { value: flush });
      expect(spyLogger(logger).flush).to.equal(flush);
    }));

  it('a method that was captured meanwhile working, and recording nothing, afterwards', () =>
    passes(() => {
      const logger = spyLogger(plainLogger());
      const { info } = logger;
      expectNoLogs(logger);
      restoreLogger(logger);
      info('a');
      expect(logger.calls).to.deep.equal([['info', 'a']]);
    }));
});
