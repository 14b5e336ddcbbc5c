import { Bench } from 'tinybench';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median of what each function returns. They take turns, so that a change in load falls on all. */
export async function inTurns(measures, rounds) {
  const samples = measures.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure());
  }
  // The first round warms up.
  return samples.map((it) => median(it.slice(1)));
}

/** The milliseconds that each `{ run, before?, after? }` takes in this process. Only `run` is timed. */
export function compare(entries, { rounds = 9, time = 100, iterations = 3, warmupTime = 0 } = {}) {
  const measures = entries.map(({ run, before, after, async = false }) => async () => {
    globalThis.gc();
    const bench = new Bench({ time, iterations, warmup: warmupTime > 0, warmupTime, throws: true });
    await bench.add('entry', run, { beforeEach: before, afterEach: after, async }).run();
    return bench.tasks[0].result.latency.mean;
  });
  return inTurns(measures, rounds);
}

export async function heap() {
  await new Promise(setImmediate);
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

export const duration = (ms) =>
  ms < 1 ? `${Number((ms * 1000).toPrecision(3))} µs` : `${Number(ms.toPrecision(3))} ms`;

/** A row without a limit has no target, and only puts another row in scale. */
export function ratioRow(work, [ours, theirs], base, limit) {
  const ratio = ours / theirs;
  const measured = `${ratio.toFixed(2)} × ${base}`;
  const times = `${duration(ours)} : ${duration(theirs)}`;
  return [work, measured, times, limit && `${limit} ×`, limit && ratio <= limit];
}
