import { host } from '#host';
import { findActivity } from '../../core/records/activity.js';
import { intercept } from '../../core/util/intercept.js';
import type { Listener } from '../../core/util/listen.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { isInJest } from '../../host/node-process.js';
import { aroundWrites } from '../runtime/file-writes.js';

export interface Write {
  /** 1 is stdout and 2 is stderr. Undefined for a stream that is neither. */
  readonly fd?: number;
  readonly chunk: string | Uint8Array;
  /** Set if it did not come through the stream's `write` as that is now. */
  readonly isBelowWrite?: boolean;
}

function chunkOf(data: unknown, encoding?: unknown): Write['chunk'] | undefined {
  if (host.types.isUint8Array(data)) return data;
  if (typeof data !== 'string') return undefined;
  const isEncoded = typeof encoding === 'string' && !/^utf-?8$/i.test(encoding);
  return isEncoded && Buffer.isEncoding(encoding) ? Buffer.from(data, encoding) : data;
}

/** Tells a listener of what is written, once, at the first hook that a write passes. */
export class WriteHooks {
  readonly #undos: Undo[] = [];
  #isInWrite = false;

  constructor(private readonly listener: Listener<Write>) {}

  /** The streams of the process, and those of a console that a runner has put in place. */
  onStandardStreams(): this {
    const own = console as { _stdout?: object; _stderr?: object };
    if (isInJest && /^(Buffered|Custom|Null)Console$/.test(console.constructor.name))
      this.#onJestConsole();
    const streams = new Map([
      [own._stderr, 2],
      [own._stdout, 1],
      [process.stderr, 2],
      [process.stdout, 1],
    ]);
    for (const [stream, fd] of streams) if (stream) this.onStream(stream, fd);
    // A `write` that was bound before the watch still leads here.
    for (const [stream, fd] of [
      [process.stdout, 1],
      [process.stderr, 2],
    ] as const)
      this.#onMethod(stream, '_write', fd);
    return this;
  }

  onStream(stream: object, fd?: number): this {
    this.#onMethod(stream, 'write', fd);
    return this;
  }

  onFiles(isWatched: (fd: unknown) => boolean): this {
    const undo = aroundWrites(isWatched, (fd, chunk, write, skip) =>
      this.#pass({ fd: typeof fd === 'number' ? fd : undefined, chunk }, write, skip),
    );
    this.#undos.push(undo);
    return this;
  }

  remove(): void {
    undoAll(this.#undos.splice(0))();
  }

  #pass(write: Write, proceed: () => unknown, insteadOfWriting: () => unknown): unknown {
    // The library's own output is written while it reports.
    if (this.#isInWrite || findActivity('reporting')) return proceed();
    if (this.listener(write)) return insteadOfWriting();
    this.#isInWrite = true;
    try {
      return proceed();
    } finally {
      this.#isInWrite = false;
    }
  }

  #onMethod(stream: object, method: 'write' | '_write', fd: number | undefined): void {
    const undo = intercept(stream, method, (args, proceed) => {
      const chunk = chunkOf(args[0], args[1]);
      if (chunk === undefined) return proceed();
      return this.#pass({ fd, chunk, isBelowWrite: method === '_write' }, proceed, () => {
        const done = args.findLast((it) => typeof it === 'function') as (() => void) | undefined;
        if (done && method === '_write') done();
        else if (done) host.clock.nextTick(done);
        return true;
      });
    });
    this.#undos.push(undo);
  }

  /** Jest's console keeps its text for the report, or with `--silent` drops it, and uses no stream. */
  #onJestConsole(): void {
    const fdOf = (type: unknown): number => (/^(warn|error|assert|trace)$/.test(`${type}`) ? 2 : 1);
    const hook = (method: string, read: (args: unknown[]) => Write): void => {
      const around = (args: unknown[], proceed: () => unknown): unknown =>
        this.#pass(read(args), proceed, () => undefined);
      this.#undos.push(intercept(console, method, around));
    };
    if (console.constructor.name === 'NullConsole') {
      for (const method of ['log', 'info', 'debug', 'warn', 'error'])
        hook(method, (args) => ({ fd: fdOf(method), chunk: `${host.format(...args)}\n` }));
    }
    for (const method of ['_log', '_logError'])
      hook(method, ([type, message]) => ({ fd: fdOf(type), chunk: `${message}\n` }));
  }
}
