import { Writable } from 'node:stream';

/** A test sets `run` to act while a logger is writing, as a listener of its own would. */
export const whileWriting = { run: () => {} };

/** A list for what a logger writes. */
export function writtenList() {
  const list = [];
  const push = (entry) => {
    list[list.length] = entry;
    whileWriting.run();
  };
  return Object.defineProperty(list, 'push', { value: push });
}

/** A stream that keeps what is written to it, in `lines`. */
export function sink() {
  const lines = writtenList();
  const write = (chunk, _, done) => {
    lines.push(String(chunk).trimEnd());
    done();
  };
  return Object.assign(new Writable({ write }), { lines });
}

/** A plain logger that keeps its calls, in `calls`. */
export function plainLogger() {
  const logger = { calls: [] };
  for (const level of ['debug', 'info', 'warn', 'error']) {
    logger[level] = (...args) => logger.calls.push([level, ...args]);
  }
  return logger;
}
