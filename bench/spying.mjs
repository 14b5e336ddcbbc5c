import assert from 'node:assert';
import { createLogSandbox, expectLogs, spyLogger } from 'expect-logs';
import { ModuleMocker } from 'jest-mock';
import sinon from 'sinon';
import { compare, heap, ratioRow, sixLevels } from './measure.mjs';

const logger = sixLevels();
const levels = Object.keys(logger);
const messages = ['start', 'step', 'finish'];

const ours = (options) => (sandboxOptions) => {
  const sandbox = createLogSandbox(sandboxOptions);
  spyLogger(logger, options);
  return { check: () => expectLogs(logger).info.inOrder(messages), close: sandbox.close };
};

const TOOLS = {
  stubs: ours(),
  sinon() {
    const sandbox = sinon.createSandbox();
    for (const level of levels) sandbox.stub(logger, level).callThrough();
    const check = () => assert.deepEqual(logger.info.args.flat(), messages);
    return { check, close: () => sandbox.restore() };
  },
  bare: ours({ stubs: false }),
  jest() {
    const mocker = new ModuleMocker(globalThis);
    for (const level of levels) mocker.spyOn(logger, level);
    const check = () => assert.deepEqual(logger.info.mock.calls.flat(), messages);
    return { check, close: () => mocker.restoreAllMocks() };
  },
};

function oneTest(open) {
  const { check, close } = open();
  for (const message of messages) logger.info(message);
  check();
  close();
}

function call(count) {
  for (let id = 0; id < count; id++) logger.info('saved', { id, user: 'ann', ok: true });
}

export async function* test() {
  const times = await compare(
    Object.values(TOOLS).map((open) => ({ run: () => oneTest(open) })),
    { time: 300 },
  );
  yield ratioRow(
    'One test: open, spy, three calls, check their order, restore',
    times,
    'Sinon',
    0.4,
  );
  yield ratioRow('The same with `stubs: false`', times.slice(2), 'jest-mock', 1);
}

export async function* calls() {
  const count = 5000;
  const touched = () => [TOOLS.stubs(), logger.info.called][0];
  const entries = [...Object.values(TOOLS), touched].map((open) => {
    let tool;
    return {
      before: () => void (tool = open()),
      run: () => call(count),
      after: () => tool.close(),
    };
  });
  const [stubs, sinon, bare, jest, made] = (await compare(entries)).map((ms) => ms / count);
  yield ratioRow('One call with a small object, copy included', [stubs, sinon], 'Sinon', 1.25);
  yield ratioRow('The same once the test has read the stub', [made, sinon], 'Sinon', 1.25);
  yield ratioRow('The same with `stubs: false`', [bare, jest], 'jest-mock', 2);

  const { close } = TOOLS.bare();
  const before = await heap();
  call(200_000);
  const kept = Math.round(((await heap()) - before) / 200_000);
  close();
  yield ['Kept for each such call', '400 bytes', `${kept} bytes`, kept <= 400];
}

export async function* memory() {
  const row = (work, grown) => [work, '10 MB', `${(grown / 1e6).toFixed(1)} MB`, grown <= 10e6];
  let before = await heap();
  for (let i = 0; i < 10_000; i++) {
    oneTest(TOOLS.stubs);
    // As a runner does between tests.
    await new Promise(setImmediate);
  }
  yield row('Heap growth after 10,000 tests', (await heap()) - before);

  before = await heap();
  const { close } = TOOLS.bare({ maxRecords: 1000 });
  call(5e6);
  const grown = (await heap()) - before;
  close();
  yield row('Heap growth after 5 million calls, with `stubs: false` and `maxRecords: 1000`', grown);
}
