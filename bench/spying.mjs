import { spyLogger, withLogSandbox } from 'expect-logs';
import pino from 'pino';
import { compare, heap, ratioRow } from './measure.mjs';
import { logMany, runTest, TOOLS } from './tools.mjs';

const load = (...names) => Promise.all(names.map((name) => TOOLS[name]()));

// The collection before each turn discards optimized code, so each turn warms up again.
const WARM = { rounds: 5, time: 300, warmupTime: 1000 };

export async function* warm() {
  const starts = await load('stubs', 'sinon', 'noStubs', 'jestMock');
  const tests = await compare(
    starts.map((start) => ({ run: () => runTest(start) })),
    WARM,
  );
  yield ratioRow('One three-call test, warm', tests, 'Sinon', 0.4);
  yield ratioRow('The same with `stubs: false`', tests.slice(2), 'jest-mock', 1);

  const count = 5000;
  const entries = starts.map((start) => {
    let test;
    return {
      before: () => void (test = start()),
      run: () => logMany(count),
      after: () => test.close(),
    };
  });
  const calls = (await compare(entries, WARM)).map((ms) => ms / count);
  yield ratioRow('One call with a small object, warm', calls, 'Sinon', 1.25);
  yield ratioRow('The same with `stubs: false`', calls.slice(2), 'jest-mock', 2);
}

export async function* memory() {
  const [withStubs, withoutStubs] = await load('stubs', 'noStubs');
  async function growthBy(count, options) {
    const { close } = withoutStubs(options);
    const before = await heap();
    logMany(count);
    const grown = (await heap()) - before;
    close();
    return grown;
  }
  const kept = Math.round((await growthBy(200_000)) / 200_000);
  yield ['Kept for each call, with `stubs: false`', `${kept} bytes`, '', '400', kept <= 400];

  const each = await withLogSandbox(async () => {
    const logger = spyLogger(pino({}, { write() {} }), { stubs: false });
    const before = await heap();
    for (let id = 0; id < 100_000; id++) logger.child({ id }).info('served');
    return Math.round(((await heap()) - before) / 100_000);
  });
  yield [
    'Kept for each child of pino, with `stubs: false`',
    `${each} bytes`,
    '',
    '2,000',
    each <= 2000,
  ];

  const row = (work, grown) => [work, `${(grown / 1e6).toFixed(1)} MB`, '', '10', grown <= 10e6];
  yield row('5 million calls, with `maxRecords: 1000`', await growthBy(5e6, { maxRecords: 1000 }));
  const before = await heap();
  for (let count = 0; count < 10_000; count++) {
    runTest(withStubs);
    // As a runner does between tests.
    await new Promise(setImmediate);
  }
  yield row('Heap growth after 10,000 tests', (await heap()) - before);
}
