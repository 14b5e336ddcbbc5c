import { createLogSandbox, spyLogger, withLogSandbox } from 'expect-logs';
import sinon from 'sinon';
import { expect, wait } from '../support/checks';
import { inMocha, passesInMocha } from '../support/in-process';

describe('a method that a test assigns', () => {
  it('is noticed though it is put back after the first await', async () => {
    const { failures } = await inMocha((library) => {
      const logger = library.spyLogger();
      it('assigns', async () => {
        const { error } = logger;
        library.expectNoLogs(logger);
        logger.error = () => {};
        await wait(1);
        logger.error = error;
      });
    });
    expect(failures.join()).to.include("vi.spyOn() or node's mock.method().");
  });
});

describe('a mock inside a sandbox', () => {
  it('is spared by failOn for the rest of its test, also once an inner sandbox has closed', () =>
    passesInMocha((library) => {
      library.configureLogs({ failOn: 'warn' });
      const logger = library.spyLogger(undefined, { stubs: false });
      it('mocks', () => {
        const stub = library.withLogSandbox(() => sinon.stub(logger, 'warn'));
        logger.warn('swallowed');
        stub.restore();
      });
    }));

  it('is spared until the outermost sandbox closes, where there is no test', () => {
    const logger = { warn() {} };
    const outer = createLogSandbox({ failOn: 'warn' });
    spyLogger(logger, { stubs: false });
    const stub = withLogSandbox(() => withLogSandbox(() => sinon.stub(logger, 'warn')));
    logger.warn('swallowed');
    stub.restore();
    expect(() => outer.close()).not.to.throw();
  });
});
