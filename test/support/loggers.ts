import { Writable } from 'node:stream';

/** A stream that keeps what is written to it, in `lines`. */
export function sink() {
  const lines = [];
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
