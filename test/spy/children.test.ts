import { expectLogs, expectNoLogs, logsOf, restoreLogger, spyLogger } from 'expect-logs';
import pino from 'pino';
import { expect, passes, refuses } from '../support/checks';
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

describe('a spied logger', () => {
  it('keeps a child that is spied again under it just once', () =>
    passes(() => {
      const named = { info() {} };
      const root = spyLogger({ info() {}, child: () => named });
      root.child();
      restoreLogger(root);
      spyLogger(root).child().info('a');
      expectLogs(root).exactly(['a']);
    }));
});
