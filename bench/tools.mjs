// The same small test, written with each tool. A tool is loaded only when it is asked for.

export function sixLevels() {
  const nothing = () => {};
  return {
    trace: nothing,
    debug: nothing,
    info: nothing,
    warn: nothing,
    error: nothing,
    fatal: nothing,
  };
}

const logger = sixLevels();
const levels = Object.keys(logger);
const messages = ['start', 'step', 'finish'];

const ours = (options) => async () => {
  const { createLogSandbox, expectLogs, spyLogger } = await import('expect-logs');
  return (sandboxOptions) => {
    const sandbox = createLogSandbox(sandboxOptions);
    spyLogger(logger, options);
    return { check: () => expectLogs(logger).info.inOrder(messages), close: sandbox.close };
  };
};

/** Each loads its tool, and returns a function that starts a test. */
export const TOOLS = {
  stubs: ours(),
  noStubs: ours({ stubs: false }),
  async readStub() {
    const start = await TOOLS.stubs();
    return () => {
      const test = start();
      logger.info.resetHistory();
      return test;
    };
  },
  async sinon() {
    const { default: assert } = await import('node:assert');
    const { default: sinon } = await import('sinon');
    return () => {
      const sandbox = sinon.createSandbox();
      for (const level of levels) sandbox.stub(logger, level).callThrough();
      const check = () => assert.deepEqual(logger.info.args.flat(), messages);
      return { check, close: () => sandbox.restore() };
    };
  },
  async jestMock() {
    const { default: assert } = await import('node:assert');
    const { ModuleMocker } = await import('jest-mock');
    return () => {
      const mocker = new ModuleMocker(globalThis);
      for (const level of levels) mocker.spyOn(logger, level);
      const check = () => assert.deepEqual(logger.info.mock.calls.flat(), messages);
      return { check, close: () => mocker.restoreAllMocks() };
    };
  },
};

export function runTest(start) {
  const { check, close } = start();
  for (const message of messages) logger.info(message);
  check();
  close();
}

export function logMany(count) {
  for (let id = 0; id < count; id++) logger.info('saved', { id, user: 'ann', ok: true });
}
