import bunyan from 'bunyan';
import { expectLogs, expectNoLogs, logsOf, restoreLogger, spyLogger } from 'expect-logs';
import { ModuleMocker } from 'jest-mock';
import pino from 'pino';
import sinon from 'sinon';
import winston from 'winston';
import { expect, passes, refuses } from '../support/checks';
import { sink } from '../support/loggers';

describe('a child with stubs: false', () => {
  const family = () => {
    const stream = sink();
    const root = spyLogger(pino(stream), { stubs: false });
    return { root, child: root.child({ id: 1 }), stream };
  };

  it('shares the methods of its parent', () =>
    passes(() => {
      const { root, child } = family();
      expect(Object.hasOwn(child, 'info')).to.equal(false);
      child.info('a');
      expectLogs(root).exactly([{ message: 'a', fields: { id: 1 } }]);
    }));

  it('is seen through a stub on it, which its parent does not get', () =>
    passes(() => {
      const { root, child, stream } = family();
      const stub = sinon.stub(child, 'warn');
      child.warn('swallowed');
      root.warn('written');
      stub.restore();
      expectLogs(root).warn.exactly(['swallowed', 'written']);
      expect(stream.lines).to.have.length(1);
    }));

  it('is seen through a mock that was assigned to it, once a check has found that', () =>
    passes(() => {
      const { root, child } = family();
      child.warn = new ModuleMocker(globalThis).fn();
      expect(logsOf(root)).to.have.length(0);
      child.warn('a');
      expectLogs(root).warn.exactly(['a']);
    }));

  it('makes a negative check a usage error if such a mock has had a call', () =>
    refuses('The method warn of the logger was replaced', () => {
      const { root, child } = family();
      child.warn = new ModuleMocker(globalThis).fn();
      child.warn('a');
      expectNoLogs(root);
    }));
});

describe("a child of winston's", () => {
  const child = () =>
    spyLogger(
      winston.createLogger({ transports: new winston.transports.Stream({ stream: sink() }) }),
    ).child({ id: 1 });

  it("has its bindings as an error's only fields", () =>
    passes(() => {
      child().error(new Error('a', { cause: 'b' }));
      expectLogs().withExactFields({ id: 1 });
    }));

  it('is recorded when a stub keeps the call from the logger', () =>
    passes(() => {
      const logger = child();
      logger.info.returns('stubbed');
      logger.info('a');
      expectLogs().exactly(['a']);
    }));

  it('is recorded once, with its bindings, when it is written to', () =>
    passes(() => {
      child().write({ level: 'info', message: 'a', [Symbol.for('level')]: 'info' });
      expectLogs().exactly([{ message: 'a', fields: { id: 1 } }]);
    }));
});

describe('bunyan', () => {
  it('names the same caller with the spy', () => {
    const stream = sink();
    const logger = bunyan.createLogger({ name: 'app', src: true, stream });
    const log = () => logger.info('a');
    log();
    passes(() => [spyLogger(logger), log()]);
    const [plain, spied] = stream.lines.map((line) => JSON.parse(line).src);
    expect(spied).to.deep.equal(plain);
  });

  it("gives a grandchild's record to the child that made it", () =>
    passes(() => {
      const logger = bunyan.createLogger({ name: 'app', stream: sink() });
      const earlier = logger.child({ id: 1 });
      spyLogger(logger);
      earlier.child({ id: 2 }).info('a');
      expectLogs(earlier).exactly(['a']);
    }));
});

describe('a spied logger', () => {
  it('is refused if it is a page, with the function to use', () => {
    class Page {
      goto() {}
      frames() {}
    }
    refuses('An instance of Page is no logger. Use watchPage().', () => spyLogger(new Page()));
  });

  it('is refused if it is a factory, with the call to make', () =>
    void refuses('as in spyLogger(pino())', () => spyLogger(pino)));

  it('has no name if reading that throws', () =>
    passes(() => {
      const logger = Object.defineProperty({ info() {} }, 'name', { get: () => expect.fail() });
      spyLogger(logger).info('a');
      expect(logsOf(logger).tuples).to.deep.equal([['', 'info', 'a']]);
    }));

  it('calls the real method when its stub is called by itself', () =>
    passes(() => {
      const logger = spyLogger({ info: (text) => `real ${text}` });
      expect(logger.info.callThrough()('a')).to.equal('real a');
    }));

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
