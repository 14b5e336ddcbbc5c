import type { Readable } from 'node:stream';
import type { StringDecoder } from 'node:string_decoder';
import { host } from '#host';
import { intercept } from '../../core/util/intercept.js';
import type { Undo } from '../../core/util/patch.js';

/** All the watches of one stream share what was read ahead of it. */
const open = new WeakMap<Readable, ReadAhead>();

/** Set by `setEncoding`. It may hold the first bytes of a character, so no other decoder will do. */
const decoderOf = (stream: Readable): StringDecoder | null | undefined =>
  Reflect.get(stream, '_readableState')?.decoder;

/**
 * What a check has taken from a stream's pipe before Node did. The stream gets it when Node would
 * have read it, so a listener that is added just after the check misses nothing.
 */
export class ReadAhead {
  #chunk: Buffer | string = Buffer.alloc(0);
  readonly #cancelTimer = host.clock.inNextTurn(() => this.giveBack());
  readonly #unpatch: Undo;

  /** What is ahead of a stream now, with these bytes added. */
  static of(stream: Readable, bytes: Buffer | undefined): ReadAhead | undefined {
    if (!bytes) return open.get(stream);
    const ahead = open.get(stream) ?? new ReadAhead(stream);
    ahead.#add(bytes);
    return ahead;
  }

  private constructor(private readonly stream: Readable) {
    open.set(stream, this);
    // Node may read more, or the pipe's end, before the timer fires.
    this.#unpatch = intercept(stream, 'push', (_, proceed) => {
      this.giveBack();
      return proceed();
    });
  }

  /** All of it, as text if the stream has an encoding. */
  get chunk(): Buffer | string {
    return this.#chunk;
  }

  get isGivenBack(): boolean {
    return open.get(this.stream) !== this;
  }

  giveBack(): void {
    const { stream, chunk } = this;
    open.delete(stream);
    this.#cancelTimer();
    this.#unpatch();
    if (!stream.destroyed) stream.push(chunk, stream.readableEncoding ?? undefined);
  }

  #add(bytes: Buffer): void {
    const decoder = decoderOf(this.stream);
    const before = this.#chunk;
    const [text, undecoded] =
      typeof before === 'string' ? [before, bytes] : ['', Buffer.concat([before, bytes])];
    this.#chunk = decoder ? text + decoder.write(undecoded) : undecoded;
  }
}
