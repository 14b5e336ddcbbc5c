import { mock } from 'node:test';
import * as vitestSpy from '@vitest/spy';
import * as library from 'expect-logs';
import { expectLogs, expectNoLogs, logsOf, spyLogger } from 'expect-logs';
import * as jestMock from 'jest-mock';
import pino from 'pino';
import sinon from 'sinon';
import checkProperty from '../fixtures/scenarios/mock-property.cjs';
import tools from '../fixtures/scenarios/mock-tools.cjs';
import { expect, fails, passes, refuses } from '../support/checks';
import { plainLogger, sink } from '../support/loggers';

describe('random sequences of spy, mock, log and restore go as with no spy', () => {
  for (const way of ['stub', 'replace', 'mock']) {
    it(`with sinon.${way}`, () =>
      checkProperty(library, () => tools.sinon(sinon.createSandbox(), way)));
  }
  it('with mock.method', () => checkProperty(library, () => tools.node(mock)));
});

// No entry point has told the spy of these two, so it has to find their mocks by itself.
for (const [name, tool] of Object.entries({ 'jest-mock': jestMock, '@vitest/spy': vitestSpy })) {
  describe(`a mock of ${name}, with no runner,`, () => {
    const swallow = (logger) => tool.spyOn(logger, 'error').mockImplementation(() => {});

    it('has its calls recorded if it calls through, with their call site', () =>
      passes(() => {
        const logger = spyLogger();
        const spy = tool.spyOn(logger, 'error');
        logger.error('a');
        logger.error('b');
        spy.mockRestore();
        for (const { callSite } of expectLogs(logger).exactly(['a', 'b']).verify()) {
          expect(callSite.file).to.equal(__filename);
        }
      }));

    it('has what it swallows seen, once a check has met it', () =>
      fails('found 1', (logger) => {
        swallow(logger);
        expectNoLogs(logger).during(() => logger.error('a'));
      }));

    it('makes a check that it could have blinded a usage error, even once it is gone', () => {
      const body = (check) => (logger) => {
        const spy = swallow(logger);
        logger.error('a');
        spy.mockRestore();
        check(logger);
      };
      refuses('The method error of the logger was replaced', body(expectNoLogs));
      refuses(
        'This view could depend on error logs',
        body((logger) => logsOf(logger).length),
      );
      passes(
        body((logger) => expectLogs(logger).warn.never()),
        { failOn: 'warn' },
      );
    });
  });
}

describe('a logger that is made of mocks', () => {
  it("keeps Sinon's history and resets", () =>
    passes(() => {
      const sandbox = sinon.createSandbox();
      const logger = spyLogger(
        { info: sandbox.stub(), warn: sandbox.fake() },
        { passthrough: false },
      );
      logger.info('a');
      logger.warn('b');
      sinon.assert.callOrder(logger.info, logger.warn);
      sandbox.resetHistory();
      expect([logger.info.called, logger.warn.called]).to.deep.equal([false, false]);
      expectLogs(logger).exactly(['a', 'b']);
    }));

  it("keeps the history of node's mock.fn", () =>
    passes(() => {
      const logger = spyLogger({ info: mock.fn() });
      logger.info('a');
      expect(logger.info.mock.callCount()).to.equal(1);
      expectLogs(logger).once();
    }));

  it('still meets failOn', () =>
    fails('failOn', () => spyLogger({ warn: sinon.stub() }).warn('a'), { failOn: 'warn' }));
});

describe('a mock', () => {
  it('on a child from before the spy is seen', () =>
    fails('found 1', () => {
      const root = pino({}, sink());
      const child = root.child({ id: 1 });
      spyLogger(root, { stubs: false });
      const stub = sinon.stub(child, 'error');
      child.error('a');
      stub.restore();
      expectNoLogs(root);
    }));

  it('on the parent sees the calls of a child, and each is one record', () =>
    passes(() => {
      const root = spyLogger(pino({}, sink()), { stubs: false });
      const child = root.child({ id: 1 });
      const spy = sinon.spy(root, 'error');
      child.error('a');
      expect(spy).to.have.been.calledOnce;
      expectLogs(child).exactly(['a']);
      expectLogs(root).once();
    }));

  it('on every method at once is seen', () =>
    fails('found 1', () => {
      const logger = spyLogger(plainLogger(), { stubs: false });
      const sandbox = sinon.createSandbox();
      sandbox.stub(logger);
      logger.error('a');
      sandbox.restore();
      expectNoLogs(logger);
    }));

  it('is not taken for one by jest.isMockFunction', () =>
    passes((logger) => {
      expect(new jestMock.ModuleMocker(globalThis).isMockFunction(logger.error)).to.equal(false);
      expectNoLogs(logger);
    }));
});

describe('a spied method that is set to something that cannot be called', () => {
  it('makes a check for absence a usage error', () =>
    refuses('error', () => {
      const logger = spyLogger(plainLogger());
      expectNoLogs(logger);
      logger.error = undefined;
    }));
});
