import type { Readable } from 'node:stream';
import { host } from '#host';
import { getBuiltinModule } from '../../host/node-process.js';
import { realFs } from '../runtime/fs.js';
import { ReadAhead } from './read-ahead.js';

const { isUtf8 } = getBuiltinModule('node:buffer');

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

/** A stream that `for await` reads does not flow, and yet is not paused. */
const isBeingRead = (stream: Readable): boolean =>
  stream.readableFlowing === true || stream.listenerCount('readable') > 0;

/**
 * Reads a stream's pipe without waiting for the event loop. A child's answer by another way, such as
 * HTTP, can overtake the line that it wrote first.
 */
export class PipeReader {
  #ahead?: ReadAhead;
  /** How many bytes of that the watch has had, and must skip when the stream gives them. */
  #seenBytes = 0;
  /** A listener may run a check, and the watch must not get the next chunk before this one. */
  #isGivingChunk = false;
  readonly #noteChunk = (): void => {
    if (!this.#isGivingChunk) host.clock.nextTick(() => (this.#isGivingChunk = false));
    this.#isGivingChunk = true;
  };

  constructor(
    private readonly stream: Readable,
    private readonly take: (chunk: unknown) => void,
  ) {
    if ('_handle' in stream) stream.prependListener('data', this.#noteChunk);
  }

  /** The watch's listener for the stream's data. */
  readonly onData = (chunk: Buffer | string): void => {
    if (this.#seenBytes === 0 || !this.#ahead?.isGivenBack) return this.take(chunk);
    this.#takeUnseen(chunk);
    this.#seenBytes = Math.max(0, this.#seenBytes - this.#bytesOf(chunk).length);
  };

  /** `readBuffered` empties the stream's own buffer, unless the stream is paused. */
  pull(readBuffered: () => void): void {
    const { stream } = this;
    const wasGivingChunk = this.#isGivingChunk;
    readBuffered();
    const fd = descriptorOf(stream);
    // A paused stream must go on holding its writer back.
    if (fd === undefined || wasGivingChunk || stream.readableLength > 0) return;
    this.#isGivingChunk = false;
    const ahead = ReadAhead.of(stream, readNow(fd));
    if (!ahead) return;
    if (!isBeingRead(stream)) return ahead.giveBack();
    if (ahead !== this.#ahead) [this.#ahead, this.#seenBytes] = [ahead, 0];
    this.#takeUnseen(ahead.chunk);
    this.#seenBytes = this.#bytesOf(ahead.chunk).length;
  }

  stop(): void {
    this.stream.off('data', this.#noteChunk);
  }

  #takeUnseen(chunk: Buffer | string): void {
    const unseen = this.#bytesOf(chunk).subarray(this.#seenBytes);
    const encoding = typeof chunk === 'string' && this.stream.readableEncoding;
    // If the encoding was set after a check, the watch may hold the first bytes of a character.
    const isWholeText = encoding && (encoding !== 'utf8' || isUtf8(unseen));
    if (unseen.length > 0) this.take(isWholeText ? unseen.toString(encoding) : unseen);
  }

  #bytesOf(chunk: Buffer | string): Buffer {
    if (typeof chunk !== 'string') return chunk;
    return Buffer.from(chunk, this.stream.readableEncoding ?? undefined);
  }
}
