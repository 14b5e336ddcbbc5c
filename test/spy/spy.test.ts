import * as required from 'expect-logs';
import {
  allLogs,
  captureLogs,
  expectLogs,
  logsOf,
  restoreAll,
  restoreLogger,
  spyLogger,
} from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, passes } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { importedLibrary as imported, importedSinon } from '../support/imported.mjs';
import { plainLogger } from '../support/loggers';

const boom = new Error('boom');

describe('a spied method', () => {
  it('calls the original with its this, and returns its result', () =>
    passes(() => {
      class Logger {
        #count = 0;
        info(step) {
          return (this.#count += step);
        }
      }
      const logger = new Logger();
      expect(spyLogger(logger)).to.equal(logger);
      expect([logger.info(2), logger.info(3)]).to.deep.equal([2, 5]);
      expect(logger.info).to.have.been.calledOn(logger).and.returned(5);
      expect([logger.info.name, logger.info.length]).to.deep.equal(['info', 1]);
    }));

  for (const when of ['before', 'after']) {
    it(`is a Sinon stub, first looked at ${when} the calls`, () =>
      passes((logger) => {
        if (when === 'before')
          expect([logger.info.called, logger.warn.called]).to.eql([false, false]);
        const between = sinon.stub();
        const data = { id: 1 };
        logger.info('x marks', data);
        between();
        logger.warn('y');
        logger.info('z');
        expect(logger.info).to.have.been.calledWith(sinon.match(/x/), sinon.match.same(data));
        expect(logger.info).not.to.have.been.calledWith(sinon.match(/y/));
        expect(logger.info).to.have.been.calledTwice;
        expect(logger.info.firstCall.calledBefore(between.firstCall)).to.equal(true);
        expect(logger.warn).to.have.been.calledImmediatelyAfter(between);
        expect(logger.warn).not.to.have.been.calledBefore(between);
        expect(logger.info.withArgs('z').callCount).to.equal(1);
        expect(logger.info.lastCall.args).to.deep.equal(['z']);
        sinon.assert.callOrder(logger.info, between, logger.warn);
        expect(() => sinon.assert.notCalled(logger.warn)).to.throw(/expected warn to not/);
      }));
  }

  it("lets the original's exception through, and records the call", () =>
    passes(() => {
      const logger = spyLogger({ info: sinon.stub().throws(boom) });
      expect(() => logger.info('a')).to.throw(boom);
      expect(logger.info).to.have.thrown(boom);
      expectLogs(logger).exactly(['a']);
    }));

  it('goes on recording however its stub is changed', () =>
    passes((logger) => {
      logger.info.throws(boom);
      expect(() => logger.info('a')).to.throw(boom);
      logger.info.reset();
      logger.info('b');
      logger.info.returns(7);
      expect(logger.info('c')).to.equal(7);
      logger.info.callsFake(() => 8);
      expect(logger.info('d')).to.equal(8);
      sinon.restore();
      logger.info('e');
      expectLogs(logger).exactly([...'abcde']);
    }));

  it('shares the call order of a given Sinon sandbox, and leaves nothing in it', () =>
    passes(() => {
      const sandbox = sinon.createSandbox();
      const logger = spyLogger(plainLogger(), { sandbox });
      const save = sandbox.stub();
      for (let i = 0; i < 3; i++) save();
      logger.info('saved');
      expect(logger.info).to.have.been.calledImmediatelyAfter(save);
      expect(sandbox.getFakes()).to.deep.equal([save]);
      sandbox.restore();
      logger.info('still');
      expectLogs(logger).twice();
    }));

  it('comes from the Sinon that its user loads, over one shared state', () =>
    passes(() => {
      const [a, b] = [imported.spyLogger(), required.spyLogger()];
      required.expectLogs(a).once();
      imported.expectLogs(b).once();
      a.info('x');
      b.info('x');
      expect(a.info.calledWith(importedSinon.match(/x/))).to.equal(true);
      expect(b.info.calledWith(sinon.match(/x/))).to.equal(true);
      expect(Object.keys(imported)).to.have.members(Object.keys(required));
    }));

  it('is no stub with stubs: false, and has call sites only on request', () =>
    passes(() => {
      const bare = spyLogger(plainLogger(), { stubs: false });
      const placed = spyLogger(plainLogger(), { stubs: false, callSite: true });
      bare.info('a');
      placed.info('b');
      expect(bare.info.calledOnce).to.equal(undefined);
      expect(allLogs().records.map((it) => it.callSite?.file)).to.eql([undefined, __filename]);
    }));
});

describe('spyLogger', () => {
  it('twice is harmless, also after a restore in the same test', () =>
    passes(() => {
      const logger = spyLogger(spyLogger(plainLogger()));
      logger.info('a');
      restoreLogger(logger);
      logger.info('b');
      spyLogger(logger).info('c');
      expectLogs(logger).exactly(['a', 'c']);
      expect(logger.calls).to.have.length(3);
    }));

  it('takes a name, more methods and levels of their own', () =>
    passes(() => {
      const levels = { notice: 'info', alarm: { level: 'alarm', rank: 55 } };
      const logger = spyLogger({ notice() {}, alarm() {} }, { name: 'app', levels });
      logger.notice('a');
      logger.alarm('b');
      expect(logsOf(logger).output).to.deep.equal(['INFO:app:a', 'ALARM:app:b']);
      expectLogs(logger).atOrAbove('error').exactly(['b']);
      expectLogs(logger).atOrAbove('alarm').exactly(['b']);
    }));

  it('records once when one method calls another', () =>
    passes(() => {
      const logger = spyLogger({
        log() {},
        warn(message) {
          this.log('warn', message);
        },
      });
      logger.warn('a');
      logger.log('error', 'b');
      logger.log('c');
      expect(logsOf(logger).output).to.deep.equal(['WARN::a', 'ERROR::b', 'INFO::c']);
    }));

  it('takes a sealed logger, as its methods can still be set', () => {
    const logger = Object.seal(plainLogger());
    const before = descriptorsOf(logger);
    passes(() => {
      spyLogger(logger).info('a');
      expectLogs(logger).exactly(['a']);
    });
    expectUntouched(logger, before);
  });

  it('makes plain fields of an instance that an adapter gives', () =>
    passes(() => {
      class Context {
        user = 'ann';
      }
      const adapter = {
        levels: () => ({ info: 'info' }),
        read: (_, __, [message]) => ({ message, fields: new Context() }),
      };
      const logger = spyLogger(plainLogger(), { adapter });
      logger.info('a');
      const [{ fields }] = logsOf(logger).records;
      expect(fields).to.deep.equal({ user: 'ann' });
      expect(fields).not.to.be.instanceOf(Context);
    }));

  it('is undone by restoreAll', () => {
    const loggers = [plainLogger(), Object.create(plainLogger())];
    const before = loggers.map(descriptorsOf);
    for (const logger of loggers) spyLogger(logger);
    restoreAll();
    loggers.forEach((logger, index) => expectUntouched(logger, before[index]));
  });
});

it('a call is a record even if the name of its logger cannot be read', () =>
  passes(() => {
    const logger = spyLogger(plainLogger());
    const get = () => expect.fail('no name');
    Object.defineProperty(logger, 'name', { get, configurable: true });
    logger.warn('a');
    delete logger.name;
    expect(logsOf(logger).output).to.deep.equal(['WARN::a']);
  }));

describe('a spied logger', () => {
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

it('a failure suspects a captured method when the logger recorded nothing', () =>
  fails('a method that it captured before the spy', (logger) => expectLogs(logger).once()));

it('captureLogs takes options with no function', () =>
  passes(() => {
    const logger = plainLogger();
    const logs = captureLogs(logger, { passthrough: false });
    logger.info('a');
    expect([logs.messages, logger.calls]).to.deep.equal([['a'], []]);
  }));
