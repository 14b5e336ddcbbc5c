import assert from 'node:assert';
import {
  createLogSandbox,
  expectLogs,
  LogAssertionError,
  logStream,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import { compare, ratioRow } from './measure.mjs';
import { sixLevels } from './tools.mjs';

const items = (count) => Array.from({ length: count }, (_, i) => `item ${i} done`);

/** Times `check` alone, on a fresh log of these messages. */
function onLog(messages, check) {
  let sandbox, logger;
  return {
    before() {
      sandbox = createLogSandbox();
      logger = spyLogger(sixLevels(), { stubs: false });
      for (const message of messages) logger.info(message);
      globalThis.gc();
    },
    run: () => void check(expectLogs(logger).info, messages),
    after: () => sandbox.discard(),
  };
}

const scaling = (check, large) =>
  compare(
    [large, large / 10].map((count) => onLog(items(count), check)),
    { time: 0, iterations: 5 },
  );

export async function* scale() {
  for (const [work, check] of Object.entries({
    '`inOrder`, a step for each': (chain, all) => chain.inOrder(all).verify(),
    'The failure report': (chain) =>
      assert.throws(chain.with('item 77 don').verify, LogAssertionError),
  })) {
    yield ratioRow(`${work}, 100,000 records`, await scaling(check, 100_000), 'a tenth', 12);
  }
}

export async function* pairing() {
  // Each regex takes its own item and about half of the others, so first choices collide.
  const messages = items(1000);
  const regexes = messages.map(
    (_, i) => new RegExp(`item (?:${i}|\\d*[${'0123456789'.slice(0, 1 + (i % 9))}]) `),
  );
  const everyPair = () => regexes.map((regex) => messages.filter((message) => regex.test(message)));
  const entries = [
    onLog(messages, (chain) => chain.inAnyOrder(regexes).verify()),
    { run: everyPair },
  ];
  const times = await compare(entries, { time: 0 });
  yield ratioRow('`inAnyOrder`, 1,000 overlapping regexes', times, 'every pair', 5);

  const strings = await scaling(
    (chain, all) => chain.inAnyOrder(all.toReversed()).verify(),
    10_000,
  );
  yield ratioRow('`inAnyOrder`, 10,000 strings', strings, 'a tenth', 12);
}

const listOf = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const ON_LINES = {
  '`inAnyOrder`, 3,000 sets of fields': [
    3000,
    (count) => [
      listOf(count, (id) => `{"msg":"a","id":${id}}`),
      listOf(count, (id) => ({ fields: { id } })),
    ],
  ],
  '`inAnyOrder`, 3,000 text lines': [
    3000,
    (count) => [
      listOf(count, (id) => `INFO job ${id} done`),
      listOf(count, (id) => `job ${id} done`),
    ],
  ],
  'A containerd line in 640 parts': [
    640,
    (count) => [
      listOf(
        count,
        (part) =>
          `2026-01-05T10:00:00Z stdout ${part < count - 1 ? 'P' : 'F'} ${'x'.repeat(16_384)}`,
      ),
      [/^x/],
    ],
  ],
};

export async function* lines() {
  for (const [work, [large, make]] of Object.entries(ON_LINES)) {
    const entries = [large, large / 10].map(make).map(([written, steps]) => ({
      run: () =>
        withLogSandbox(() => {
          const stream = logStream();
          for (const line of written) stream.write(`${line}\n`);
          expectLogs(stream).inAnyOrder(steps.toReversed());
        }),
    }));
    yield ratioRow(work, await compare(entries, { time: 0, iterations: 5 }), 'a tenth', 12);
  }
}
