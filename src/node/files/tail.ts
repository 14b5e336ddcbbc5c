import type { Stats } from 'node:fs';
import { LineReader } from '../../core/text/line-reader.js';
import type { TextSource } from '../../core/text/text-source.js';
import { hasPendingFileWork } from '../runtime/file-work.js';
import type { FileSystem } from '../runtime/fs.js';
import { type Erasure } from './erasing.js';

const CHUNK = 2 * 1024 * 1024;
const SAMPLE = 256;

const isSameFile = (a: Stats, b: Stats): boolean => a.ino === b.ino && a.dev === b.dev;

/** One open file, and how far it has been read. */
export class Tail {
  reader: LineReader;
  readonly #fd: number;
  readonly #stats: Stats;
  #offset = 0;
  /** The bytes before the offset. If they change, the file was emptied and has grown again. */
  #sample: Buffer = Buffer.alloc(0);
  /** A `writeFile` of this process, from its start until its text has been read. */
  #rewrite: Erasure['rewrite'];

  constructor(
    private readonly source: TextSource,
    readonly fs: FileSystem,
    path: string,
    private readonly statsByPath: Stats,
  ) {
    this.#fd = fs.openSync(path, 'r');
    this.#stats = fs.fstatSync(this.#fd);
    this.reader = new LineReader(source);
  }

  /** On Windows, `stat` and `fstat` may name different devices for one file, so either counts. */
  isFile({ ino, dev }: Stats): boolean {
    return ino === this.#stats.ino && [this.#stats.dev, this.statsByPath.dev].includes(dev);
  }

  get isDeleted(): boolean {
    return this.#stat().nlink === 0;
  }

  skipToEnd(): void {
    this.#moveTo(this.#stat().size);
  }

  /** Treats the file's next text as all new, unless that text only adds to the old one. */
  expectRewrite(rewrite: Erasure['rewrite']): void {
    this.#rewrite = rewrite;
  }

  drain(): void {
    const { size } = this.#stat();
    const hasOldText = size >= this.#offset && this.#sample.equals(this.#readSample());
    const looksUnchanged = hasOldText && size === this.#offset;
    const isUnderWay =
      this.#rewrite === 'in the background' &&
      (size === 0 || looksUnchanged) &&
      hasPendingFileWork();
    if (isUnderWay) return;
    if (!hasOldText || (this.#rewrite && looksUnchanged)) this.#restart();
    this.#rewrite = undefined;

    while (this.#offset < size) {
      const bytes = this.#read(this.#offset, Math.min(CHUNK, size - this.#offset));
      if (bytes.length === 0) break;
      this.#offset += bytes.length;
      this.#sample = this.#readSample();
      this.reader.write(bytes);
    }
    this.reader.recordUnfinishedLine();
  }

  close(): void {
    this.reader.forget();
    try {
      this.#stat();
      this.fs.closeSync(this.#fd);
    } catch {
      // Something else has closed it, and its number may be another file's by now.
    }
  }

  #stat(): Stats {
    const stats = this.fs.fstatSync(this.#fd);
    if (isSameFile(stats, this.#stats)) return stats;
    throw new Error('lost its descriptor, which something else has closed.');
  }

  #restart(): void {
    this.reader.end();
    this.#moveTo(0);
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
    return buffer.subarray(0, length && this.fs.readSync(this.#fd, buffer, 0, length, position));
  }
}
