import type { Stats } from 'node:fs';
import { fstatSync, openSync, readSync } from '../platform/fs.js';
import { sleep } from '../platform/timers.js';
import { decodeLoosely, publishInDoubt } from './doubted-text.js';
import { LineReader } from './line-reader.js';
import type { TextSource } from './text-source.js';

const CHUNK = 2 * 1024 * 1024;
const SAMPLE = 256;
const APPEND_WAIT_MS = 20;
const REWRITTEN =
  'was in the file already, and may have been written again: the time of the file changed, ' +
  'and its text did not. Remove the file before the watch, or have the writer append.';

/** One open file, and how far it has been read. */
export class Tail {
  readonly fd: number;
  readonly stats: Stats;
  reader: LineReader;
  #offset = 0;
  /** The bytes before the offset. If they change, the file was emptied and has grown again. */
  #sample: Buffer = Buffer.alloc(0);
  /** The file's times, as of the last reading. */
  #changedAt?: number;
  #readAt?: number;

  constructor(
    private readonly source: TextSource,
    path: string,
  ) {
    this.fd = openSync(path, 'r');
    this.stats = fstatSync(this.fd);
    this.reader = new LineReader(source);
  }

  skipToEnd(): void {
    const { size, mtimeMs } = fstatSync(this.fd);
    this.#changedAt = mtimeMs;
    this.#moveTo(size);
  }

  /** For a file that was emptied. */
  restart(): void {
    this.reader.end();
    this.#moveTo(0);
  }

  drain(): void {
    const { size, mtimeMs, atimeMs } = fstatSync(this.fd);
    const isTouched = atimeMs === mtimeMs && atimeMs !== this.#readAt;
    const isWritten = mtimeMs !== this.#changedAt && !isTouched;
    this.#changedAt = mtimeMs;
    if (size < this.#offset || !this.#sample.equals(this.#readSample())) this.restart();
    else if (isWritten && size > 0 && size === this.#offset) this.#doubtOldText();
    while (this.#offset < size) {
      const bytes = this.#read(this.#offset, Math.min(CHUNK, size - this.#offset));
      if (bytes.length === 0) break;
      this.#offset += bytes.length;
      this.#sample = this.#readSample();
      this.reader.write(bytes);
    }
    this.reader.showRest();
    this.#readAt = fstatSync(this.fd).atimeMs;
  }

  #moveTo(offset: number): void {
    this.#offset = offset;
    this.#sample = this.#readSample();
    this.reader = new LineReader(this.source);
    if (offset > 0) this.reader.splitter.resume(this.#read(0, 2), this.#sample);
  }

  /** For a file that was written to, and looks as it did. */
  #doubtOldText(): void {
    // An append changes the time a moment before the size.
    sleep(APPEND_WAIT_MS);
    if (fstatSync(this.fd).size !== this.#offset) return;
    if (this.#offset > CHUNK) throw new Error(`text that ${REWRITTEN}`);
    publishInDoubt(this.source, decodeLoosely(this.source, this.#read(0, this.#offset)), REWRITTEN);
  }

  #readSample(): Buffer {
    // From an even offset, as UTF-16 needs.
    const length = Math.min(this.#offset, SAMPLE + (this.#offset % 2));
    return this.#read(this.#offset - length, length);
  }

  #read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, length && readSync(this.fd, buffer, 0, length, position));
  }
}
