import { Bench } from 'tinybench';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median milliseconds that each entry takes. The entries take turns, so that a change in the
 * machine's load falls on all of them. An entry is `{ run, before?, after? }`, and only `run` is timed.
 */
export async function compare(entries, { rounds = 9, time = 100, iterations = 3 } = {}) {
  const samples = entries.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, { run, before, after, async = false }] of entries.entries()) {
      globalThis.gc();
      const bench = new Bench({ time, iterations, warmup: false, throws: true });
      await bench.add('entry', run, { beforeEach: before, afterEach: after, async }).run();
      // The first round warms up.
      if (round > 0) samples[index].push(bench.tasks[0].result.latency.mean);
    }
  }
  return samples.map(median);
}

export async function heap() {
  await new Promise(setImmediate);
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

export const duration = (ms) =>
  ms < 1 ? `${Number((ms * 1000).toPrecision(3))} µs` : `${Number(ms.toPrecision(3))} ms`;

export function ratioRow(work, [ours, theirs], base, limit) {
  const ratio = ours / theirs;
  const measured = `${ratio.toFixed(2)} × (${duration(ours)} against ${duration(theirs)})`;
  return [work, `${limit} × ${base}`, measured, ratio <= limit];
}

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
