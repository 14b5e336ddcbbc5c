import '../support/enable-roarr';
import bunyan from 'bunyan';
import { expectLogs, expectNoLogs, restoreLogger, spyLogger } from 'expect-logs';
import pino from 'pino';
import { expect, passes } from '../support/checks';
import { FAMILIES, makePino, makeWinston } from '../support/families';
import { plainLogger, sink, whileWriting } from '../support/loggers';

const duringNextWrite = (run) => {
  whileWriting.run = () => {
    whileWriting.run = () => {};
    run();
  };
};

describe('a call that the logger hands on to a writer that it shares', () => {
  for (const name of ['winston', 'LogTape', 'roarr']) {
    it(`is one record, of the child that was called and not of its twin: ${name}`, () =>
      passes(() => {
        const family = FAMILIES[name];
        const root = spyLogger(family.make().logger);
        const [first, twin] = [0, 1].map(() => family.child(root, 'id'));
        first.warn('a');
        expectLogs(root).exactly(['a']);
        expectLogs(first).exactly(['a']);
        expectNoLogs(twin);
      }));
  }

  it("is not taken for that of the logger that is writing, or of another family's", () =>
    passes(() => {
      const root = spyLogger(makeWinston().logger);
      const child = root.child({ id: 1 });
      const wrapper = spyLogger({ info: () => root.write({ level: 'warn', message: 'wrapped' }) });
      duringNextWrite(() => root.write({ level: 'warn', message: 'inner' }));
      child.warn('outer');
      wrapper.info('wrapper');
      expectLogs(child).exactly(['outer']);
      expectLogs(root).exactly(['outer', 'inner', 'wrapped']);
    }));

  it('of roarr is found among loggers of other families', () =>
    passes(() => {
      const logger = spyLogger(FAMILIES.roarr.make().logger);
      spyLogger(plainLogger());
      spyLogger(plainLogger()).info('other');
      logger('as a function');
      expectLogs(logger).exactly(['as a function']);
    }));
});

describe('a child', () => {
  it('that is spied between its parent and its own child takes that one over', () =>
    passes(() => {
      const root = pino({}, sink());
      const middle = root.child({ a: 1 });
      const leaf = middle.child({ b: 2 });
      for (const logger of [root, leaf]) spyLogger(logger);
      spyLogger(middle, { passthrough: false });
      leaf.info('a');
      for (const logger of [root, middle, leaf]) expectLogs(logger).exactly(['a']);
    }));

  it('that is spied itself sees its own ways in once its parent is restored', () =>
    passes(() => {
      const root = spyLogger(makeWinston().logger);
      const child = spyLogger(root.child({ id: 1 }));
      restoreLogger(root);
      child.log({ level: 'warn', message: 'a' });
      expectLogs(child).exactly(['a']);
    }));
});

describe('a log at the same level, made while the logger writes', () => {
  for (const name of ['pino', 'bunyan', 'log4js', 'consola', 'LogTape', 'roarr', 'tslog']) {
    const family = FAMILIES[name];
    const ways = [(logger, text) => logger.warn(text), ...(family.otherWays ?? [])];
    it(`is a record of its own, whichever way each call came in: ${name}`, () => {
      for (const log of ways) {
        passes(() => {
          const logger = spyLogger(family.make().logger);
          duringNextWrite(() => log(logger, 'inner'));
          log(logger, 'outer');
          // A way below the logger's threshold writes nothing, so the inner call is made here.
          whileWriting.run();
          expectLogs(logger).exactly([/outer/, /inner/]);
        });
      }
    });
  }
});

describe('siblings that are spied without their parent', () => {
  // Nothing tells a LogTape logger from a child of it that has the same properties.
  for (const [name, ids] of Object.entries({ LogTape: ['a', 'b'], roarr: ['same', 'same'] })) {
    it(`each get their own calls: ${name}`, () =>
      passes(() => {
        const family = FAMILIES[name];
        const root = family.make().logger;
        const [first, second] = ids.map((id) => spyLogger(family.child(root, id)));
        first.warn('a');
        second.warn('b');
        expectLogs(first).exactly(['a']);
        expectLogs(second).exactly(['b']);
      }));
  }
});

describe('a roarr logger that is called as a function', () => {
  it("keeps its record during a call to another roarr logger, or to another family's", () =>
    passes(() => {
      const root = FAMILIES.roarr.make().logger;
      const [outer, inner] = ['a', 'b'].map((id) => spyLogger(root.child({ id })));
      const wrapper = spyLogger({ info: () => inner('wrapped') });
      duringNextWrite(() => inner('after a method'));
      outer.info('method');
      duringNextWrite(() => inner('after a function'));
      outer('function');
      wrapper.info('wrapper');
      expectLogs(outer).exactly(['method', 'function']);
      expectLogs(inner).exactly(['after a method', 'after a function', 'wrapped']);
    }));
});

describe('a logger whose method is a spied method', () => {
  it('of another logger gives each of the two a record', () =>
    passes(() => {
      const inner = spyLogger(plainLogger());
      const outer = spyLogger({ info: inner.info });
      outer.info('a');
      for (const logger of [inner, outer]) expectLogs(logger).exactly(['a']);
    }));
});

it('a child that is spied itself stops taking options from a parent that is restored', () =>
  passes(() => {
    const { logger, written } = makePino();
    const child = spyLogger(spyLogger(logger, { passthrough: false }).child({ id: 1 }));
    child.info('muted');
    restoreLogger(logger);
    child.info('printed');
    expect(written().map(({ msg }) => msg)).to.deep.equal(['printed']);
  }));

describe('bunyan', () => {
  it("gives a grandchild's record to the child that made it", () =>
    passes(() => {
      const logger = bunyan.createLogger({ name: 'app', stream: sink() });
      const earlier = logger.child({ id: 1 });
      spyLogger(logger);
      earlier.child({ id: 2 }).info('a');
      expectLogs(earlier).exactly(['a']);
    }));
});
