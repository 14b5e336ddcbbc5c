import { expectLogs, logsOf, spyLogger } from 'expect-logs';
import pino from 'pino';
import sinon from 'sinon';
import compareHistories from '../fixtures/own-sinon/history.cjs';
import { expect, passes } from '../support/checks';
import { plainLogger, sink } from '../support/loggers';

describe("a spied method's stub", () => {
  it("has the history and behaviour of Sinon's own, after any steps", () => compareHistories());

  it('calls the real method when it is called through a reference of its own', () =>
    passes(() => {
      const logger = spyLogger({ info: (message) => `wrote ${message}` });
      expect(logger.info.callThrough()('a')).to.equal('wrote a');
    }));

  for (const [when, read] of Object.entries({ after: (it) => it.called, before: () => {} })) {
    it(`has the counts and the exception of calls made ${when} it is read`, () =>
      passes(() => {
        const logger = spyLogger({ info: (fails) => fails && expect.fail('disk full') });
        read(logger.info);
        for (const fails of [false, false]) logger.info(fails);
        expect(() => logger.info(true)).to.throw();
        expect([logger.info.calledThrice, logger.info.thirdCall.threw()]).to.eql([true, true]);
      }));
  }

  it("gains no property that Sinon's own lacks, however often it is called", () =>
    passes(() => {
      const sandbox = sinon.createSandbox();
      const own = sandbox.stub(plainLogger(), 'info').callThrough();
      const logger = spyLogger(plainLogger(), { sandbox });
      const stub = logger.info.resetHistory();
      for (const message of ['a', 'b', 'c', 'd']) for (const fn of [own, logger.info]) fn(message);
      expect(Object.keys(own)).to.include.members(Object.keys(stub));
    }));

  it('takes a behaviour for one call', () =>
    passes(() => {
      const logger = spyLogger({ info: () => 'real' });
      logger.info.onSecondCall().returns('second');
      expect([logger.info(), logger.info(), logger.info()]).to.eql(['real', 'second', 'real']);
    }));

  it("gives a parent's that is read later each call's own place in the order", () =>
    passes(() => {
      const parent = spyLogger(pino({}, sink()));
      const child = parent.child({});
      const between = sinon.spy();
      expect(child.info.called).to.equal(false);
      child.info('a');
      between();
      child.info('b');
      expect(parent.info.secondCall.calledAfter(between.firstCall)).to.equal(true);
    }));

  it('sees a call that is still running, and its own reset meanwhile', () =>
    passes(() => {
      const seen = [];
      const logger = spyLogger({
        info() {
          seen.push(logger.info.callCount);
          logger.info.resetHistory();
        },
      });
      expect(logger.info.called).to.equal(false);
      logger.info('a');
      expect([seen, logger.info.returnValues, logger.info.lastCall]).to.eql([[1], [], null]);
    }));

  for (const read of ['child', 'parent', 'both']) {
    it(`keeps one order with its parent's, once the test has read ${read}`, () =>
      passes(() => {
        const parent = spyLogger(pino({}, sink()));
        const child = parent.child({});
        if (read !== 'parent') child.info.returns('stubbed').callThrough();
        if (read !== 'child') expect(parent.info.called).to.equal(false);
        const [first, last] = [sinon.spy(), sinon.spy()];
        first();
        child.info('a');
        last();
        for (const { info } of [child, parent]) {
          sinon.assert.calledOnceWithExactly(info, 'a');
          sinon.assert.callOrder(first, info, last);
        }
      }));
  }

  it("of a child keeps its calls from a parent's that has no stubs", () =>
    passes(() => {
      const parent = spyLogger(pino({}, sink()), { stubs: false });
      const child = spyLogger(parent.child({}), { stubs: true });
      child.info('a');
      expect([child.info.callCount, parent.info.callCount]).to.deep.equal([1, undefined]);
    }));

  it('leaves the limit of stack traces as it was, and keeps no trace of our frames', () =>
    passes((logger) => {
      const { stackTraceLimit } = Error;
      logger.info.withArgs('b');
      logger.info('a');
      logger.warn('a');
      expect(Error.stackTraceLimit).to.equal(stackTraceLimit);
      for (const stub of [logger.info, logger.warn])
        expect(stub.lastCall.stack).not.to.include(' at ');
    }));
});

describe('the properties of a spied method', () => {
  const withExtras = () => ({ info: Object.assign(function info() {}, { raw: 'own' }) });

  it("are the original's first, and then the stub's", () =>
    passes(() => {
      const { info } = spyLogger(withExtras());
      expect([info.raw, info.callCount, info.missing]).to.deep.equal(['own', 0, undefined]);
      expect(['raw', 'callCount', 'missing'].map((key) => key in info)).to.eql([true, true, false]);
      expect(info.call).to.equal(Function.call);
      expect(String(info)).to.equal('info');
    }));

  it('include the restore of a stub from before the spy', () =>
    passes(() => {
      const logger = plainLogger();
      const stub = sinon.createSandbox().stub(logger, 'info');
      expect(spyLogger(logger).info.restore).to.equal(stub.restore);
    }));

  it('are set and deleted on the original that has them', () =>
    passes(() => {
      const logger = withExtras();
      const original = logger.info;
      spyLogger(logger).info.raw = 'changed';
      expect(original.raw).to.equal('changed');
      delete logger.info.raw;
      expect(original).not.to.have.property('raw');
    }));

  it('stay as they are when an heir of the method sets its own', () =>
    passes(() => {
      const { info } = spyLogger(withExtras());
      const heir = Object.setPrototypeOf(() => {}, info);
      heir.raw = 'of the heir';
      expect([heir.raw, info.raw]).to.deep.equal(['of the heir', 'own']);
    }));
});

describe('a call that cannot be read', () => {
  const failing = () => expect.fail('from the adapter');
  const adapter = { levels: () => ({ info: 'info' }), read: failing };

  it('is recorded with what its arguments plainly say', () =>
    passes(() => {
      const error = new Error('lost');
      const logger = spyLogger(plainLogger(), { adapter: { ...adapter, name: () => 'shop' } });
      logger.info({ id: 1 }, 'text', error);
      logger.info(1, 2);
      const [first, second] = logsOf(logger).records;
      expect(first).to.deep.include({ name: 'shop', message: 'text', fields: { id: 1 }, error });
      expect(second.message).to.equal('1 2');
    }));

  it('has no name if that cannot be read either', () =>
    passes(() => {
      let isSpied = false;
      const name = () => (isSpied ? failing() : 'shop');
      const logger = spyLogger(plainLogger(), { adapter: { ...adapter, name } });
      isSpied = true;
      logger.info('a');
      isSpied = false;
      expectLogs(logger).exactly([{ name: '', message: 'a' }]);
    }));
});

it('a stub with behaviour keeps no stack trace for any call, since it would show only our frames', () =>
  passes(() => {
    const logger = spyLogger(plainLogger());
    logger.info.withArgs('other').returns(1);
    for (const text of ['a', 'b']) logger.info(text);
    expect(logger.info.getCalls().map(({ stack }) => stack)).to.deep.equal(['', '']);
  }));
