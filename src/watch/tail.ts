import type { Stats } from 'node:fs';
import { fstatSync, openSync, readSync } from '../platform/fs.js';
import { LineReader } from './line-reader.js';
import type { TextSource } from './text-source.js';

const CHUNK = 2 * 1024 * 1024;
const SAMPLE = 256;

/** One open file, and how far it has been read. */
export class Tail {
  readonly fd: number;
  readonly stats: Stats;
  reader: LineReader;
  #offset = 0;
  /** The bytes before the offset. If they change, the file was emptied and has grown again. */
  #sample: Buffer = Buffer.alloc(0);

  constructor(
    private readonly source: TextSource,
    path: string,
  ) {
    this.fd = openSync(path, 'r');
    this.stats = fstatSync(this.fd);
    this.reader = new LineReader(source);
  }

  skipToEnd(): void {
    this.#moveTo(fstatSync(this.fd).size);
  }

  /** For a file that was emptied. */
  restart(): void {
    this.reader.end();
    this.#moveTo(0);
  }

  drain(): void {
    const { size } = fstatSync(this.fd);
    if (size < this.#offset || !this.#sample.equals(this.#readSample())) this.restart();
    while (this.#offset < size) {
      const bytes = this.#read(this.#offset, Math.min(CHUNK, size - this.#offset));
      if (bytes.length === 0) break;
      this.#offset += bytes.length;
      this.#sample = this.#readSample();
      this.reader.write(bytes);
    }
    this.reader.showRest();
  }

  #moveTo(offset: number): void {
    this.#offset = offset;
    this.#sample = this.#readSample();
    this.reader = new LineReader(this.source);
    if (offset > 0) this.reader.splitter.resume(this.#read(0, 2), this.#sample);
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
