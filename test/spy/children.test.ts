import {
  captureLogs,
  expectLogs,
  expectNoLogs,
  logsOf,
  restoreLogger,
  spyLogger,
} from 'expect-logs';
import pino from 'pino';
import sinon from 'sinon';
import { expect, fails, passes, refuses } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { plainLogger, sink } from '../support/loggers';

/** A logger of no known family, whose children come from `make`. */
const parentOf = (make, more = {}) => ({ ...plainLogger(), child: make, ...more });

describe('the children of a spied logger', () => {
  it('are all seen and restored, however many there are', () => {
    const children = Array.from({ length: 300 }, plainLogger);
    const before = children.map(descriptorsOf);
    passes(() => {
      const logger = spyLogger(parentOf((index) => children[index]));
      children.forEach((_, index) => logger.child(index).info('a'));
      expectLogs(logger).times(300);
    });
    children.forEach((child, index) => expectUntouched(child, before[index]));
  });

  it('stay with the parent that made them first', () =>
    passes(() => {
      const shared = plainLogger();
      const [first, second] = [0, 1].map(() => spyLogger(parentOf(() => shared)));
      first.child();
      second.child().info('a');
      expectLogs(first).once();
      expectNoLogs(second);
    }));

  it('include one that was spied on its own', () =>
    passes(() => {
      const child = spyLogger(plainLogger());
      const parent = spyLogger(parentOf(() => child));
      parent.child().info('a');
      expectLogs(parent).once();
    }));

  it('do not include the logger itself, or what is no object', () =>
    passes(() => {
      const logger = spyLogger(parentOf((given) => given));
      logger.child(logger).info('a');
      expect(logger.child(7)).to.equal(7);
      expectLogs(logger).once();
    }));

  it('take its name, unless they have another', () =>
    passes(() => {
      const make = (name) => ({ ...plainLogger(), name });
      const logger = spyLogger(parentOf(make, { name: 'own' }), { name: 'given' });
      for (const name of [undefined, 'own', 'other']) logger.child(name).info('a');
      spyLogger(logger.child('direct')).info('a');
      const names = logsOf(logger).records.map((it) => it.name);
      expect(names).to.deep.equal(['given', 'given', 'other', 'direct']);
    }));

  it('follow its options when those change, and lose them with it', () =>
    passes(() => {
      const stream = sink();
      const parent = spyLogger(pino({}, stream));
      const [child, direct] = [parent.child({}), spyLogger(parent.child({}))];
      spyLogger(parent, { passthrough: false });
      for (const it of [child, direct]) it.info('muted');
      restoreLogger(parent);
      direct.info('printed');
      expect(stream.lines.map((line) => JSON.parse(line).msg)).to.deep.equal(['printed']);
    }));

  it("have the bindings of each ancestor, through the root's own methods too", () =>
    passes(() => {
      const root = {
        info() {},
        child() {
          return Object.create(this);
        },
        with() {
          return Object.create(this);
        },
      };
      const { child, with: build } = spyLogger(root);
      const first = root.child({ a: 1 });
      build.call(child.call(first, { b: 2 }), { c: 3 }).info('deep');
      expect(logsOf(first).records[0].fields).to.deep.equal({ a: 1, b: 2, c: 3 });
    }));

  it('do not include the writer that a level method asks a helper for', () =>
    passes(() => {
      const writer = plainLogger();
      const logger = spyLogger({
        getWriter: () => writer,
        info(message) {
          this.getWriter().info(message);
        },
      });
      logger.info('a');
      writer.warn('not of this logger');
      expectLogs(logger).exactly(['a']);
    }));

  it('include one that a builder makes while another logger is writing', () =>
    passes(() => {
      const logger = spyLogger({ info() {}, with: plainLogger });
      spyLogger({ info: () => logger.with().info('inner') }).info('outer');
      expectLogs(logger).exactly(['inner']);
    }));
});

describe('a frozen child', () => {
  const logThrough = (make) => () => {
    const logger = spyLogger(parentOf(() => Object.freeze(make(logger))));
    logger.child().error('a');
    expectLogs(logger).error.once();
    return logger;
  };
  const CANNOT = 'A child logger cannot be spied.';

  it('is seen if it inherits every method', () => void passes(logThrough(Object.create)));

  it('is a usage error if it has a method of its own', () => {
    refuses(CANNOT, logThrough(plainLogger));
    const withOwnWarn = (parent) => Object.create(parent, { warn: { value() {} } });
    refuses(CANNOT, logThrough(withOwnWarn));
  });

  it('is a usage error after the spy is restored, also further down', () =>
    refuses(CANNOT, () => {
      const frozen = () => Object.freeze(plainLogger());
      const logger = spyLogger(parentOf(() => parentOf(frozen)));
      expectNoLogs(logger);
      logger.child().child();
      restoreLogger(logger);
    }));
});

describe("a spied logger's levels", () => {
  it('include those that only a child has', () =>
    passes(() => {
      const logger = spyLogger(parentOf(() => ({ info() {}, notice() {} })));
      logger.child().notice('a');
      expectLogs(logger).level('notice').once();
      expectLogs(logger).warn.never();
    }));

  it('include one that it gains later', () =>
    passes(() => {
      const table = { info: 'info' };
      const adapter = { levels: () => ({ ...table }), read: () => ({ message: 'a' }) };
      const logger = spyLogger(plainLogger(), { adapter });
      Object.assign(table, { audit: { level: 'audit', rank: 45 } });
      expectLogs(logger).level('audit').never();
    }));

  it('include that of a method that it gains later', () =>
    passes(() => {
      const table = { info: 'info' };
      const adapter = {
        levels: () => ({ ...table }),
        read: () => ({ message: 'a' }),
        attach: (logger, spy) =>
          spy.wrap(logger, 'write', (self, args, proceed) => spy.log(self, args[0], args, proceed)),
      };
      const logger = spyLogger({ info() {}, write() {} }, { adapter });
      Object.assign(table, { shout: 'error' });
      for (const method of ['shout', '']) logger.write(method);
      expect(logsOf(logger).records.map((it) => it.level)).to.deep.equal(['error', 'none']);
    }));

  it('include one that a call names, at the rank of its method or number', () =>
    passes(() => {
      const read = (_, __, [level]) => ({ message: String(level), level });
      const adapter = { levels: () => ({ info: 'info', error: 'error' }), read };
      const logger = spyLogger(plainLogger(), { adapter });
      logger.error('audit');
      logger.info('audit');
      logger.error(15);
      logger.error(10);
      logger.error(5);
      expectLogs(logger).level('audit').twice();
      expectLogs(logger).atOrAbove('error').exactly(['audit', 'audit', '5']);
    }));

  it('include log, as a name for the level of that method', () => {
    passes(() => {
      const logger = spyLogger({ log() {}, say() {} }, { levels: { say: 'warn' } });
      logger.log('a');
      expectLogs(logger).level('log').exactly(['a']);
    });
    refuses("No source knows the level 'log'", () =>
      expectLogs(spyLogger(plainLogger())).level('log'),
    );
  });
});

describe('spying again with an adapter', () => {
  it('takes off the methods that only the first reading had', () =>
    passes(() => {
      const logger = plainLogger();
      const { warn } = logger;
      const adapter = { levels: () => ({ info: 'info' }), read: () => ({ message: 'read' }) };
      spyLogger(spyLogger(logger), { adapter }).info('a');
      expect(logger.warn).to.equal(warn);
      expectLogs(logger).exactly(['read']);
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

it('a failure suspects a captured method when the logger recorded nothing', () =>
  fails('a method that it captured before the spy', (logger) => expectLogs(logger).once()));

it('captureLogs takes options with no function', () =>
  passes(() => {
    const logger = plainLogger();
    const logs = captureLogs(logger, { passthrough: false });
    logger.info('a');
    expect([logs.messages, logger.calls]).to.deep.equal([['a'], []]);
  }));

describe('a child that shares the patches of its parent, with stubs: false', () => {
  const childOf = () => spyLogger(pino({ level: 'silent' }), { stubs: false }).child({ id: 7 });

  it('has its own records', () =>
    passes(() => {
      const child = childOf();
      child.child({ more: 1 }).warn('a');
      expectLogs(child).withExactFields({ id: 7, more: 1 }).exactly(['a']);
    }));

  it('has the calls that a mock on it swallows', () =>
    passes(() => {
      const child = childOf();
      const stub = sinon.stub(child, 'error');
      child.error('a');
      stub.restore();
      expectLogs(child).exactly(['a']);
    }));

  it('refuses a negative check after an assignment to it', () =>
    refuses('was replaced after spyLogger()', () => {
      const child = childOf();
      child.error = () => {};
      child.error('a');
      expectLogs(child).never();
    }));
});
