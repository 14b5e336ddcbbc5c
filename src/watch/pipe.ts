import type { Readable } from 'node:stream';
import { realFs } from '../platform/fs.js';
import { nextTick } from '../platform/timers.js';

/** More than a pipe holds, so one read takes all that was written before it. */
const CAPACITY = 1024 * 1024;
let buffer: Buffer | undefined;

/** Node marks a stream that it has given to another child. A read of that one would block. */
const isGivenAway = (stream: Readable): boolean =>
  Object.getOwnPropertySymbols(stream).some((it) => it.description === 'kIsUsedAsStdio');

/** The descriptor of a stream's pipe, if Node alone is reading it. Windows has none. */
function descriptorOf(stream: Readable): number | undefined {
  const handle = Reflect.get(stream, '_handle') as
    { fd: number; reading?: boolean } | null | undefined;
  const isOwnPipe = handle?.constructor.name === 'Pipe' && handle.reading && handle.fd > 2;
  return isOwnPipe && !isGivenAway(stream) ? handle.fd : undefined;
}

function readNow(fd: number): Buffer | undefined {
  try {
    const length = realFs.readSync(fd, (buffer ??= Buffer.allocUnsafe(CAPACITY)));
    return length > 0 ? Buffer.from(buffer.subarray(0, length)) : undefined;
  } catch {
    // It is empty, or has an error that Node will find and report.
    return undefined;
  }
}

/**
 * Reads a stream's pipe without waiting for the event loop. A child's answer by another way, such as
 * HTTP, can overtake the line that it wrote first.
 */
export class PipeReader {
  /** A listener may run a check, and the listeners after it must not get the next chunk first. */
  #isGivingChunk = false;
  readonly #onData = (): void => {
    if (!this.#isGivingChunk) nextTick(() => (this.#isGivingChunk = false));
    this.#isGivingChunk = true;
  };

  constructor(private readonly stream: Readable) {
    if ('_handle' in stream) stream.prependListener('data', this.#onData);
  }

  /** `readBuffered` empties the stream's own buffer, unless the stream is paused. */
  pull(readBuffered: () => void): void {
    const { stream } = this;
    const wasGivingChunk = this.#isGivingChunk;
    readBuffered();
    const fd = descriptorOf(stream);
    // A paused stream must go on holding its writer back.
    if (fd === undefined || wasGivingChunk || stream.readableLength > 0) return;
    const bytes = readNow(fd);
    if (bytes) stream.push(bytes);
    readBuffered();
    this.#isGivingChunk = false;
  }

  stop(): void {
    this.stream.off('data', this.#onData);
  }
}
