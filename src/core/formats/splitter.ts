import type { TextDecoder } from 'node:util';
import { host } from '#host';
import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';

const MAX_LINE = 16 * 1024 * 1024;
/** By the first two bytes of a byte-order mark. */
const MARKS: Record<number, string> = { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be', 0xefbb: 'utf-8' };
const NOTHING = new Uint8Array(0);

export function decoderFor(encoding: string): TextDecoder {
  try {
    return new host.TextDecoder(encoding.replace(/^(utf16le|ucs2)$/i, 'utf-16le'), { fatal: true });
  } catch {
    throw new LogUsageError(
      `The encoding ${show(encoding)} is unknown. Use one such as 'utf-8', 'utf-16le' or 'latin1'.`,
    );
  }
}

export function refuseLongLine(line: string): void {
  if (line.length > MAX_LINE)
    throw new Error('a line over the limit of 16 MiB. Log less on one line.');
}

/** Turns bytes into lines, however they are cut. What it throws completes "The log has …". */
export class Splitter {
  /** What follows the last line break. */
  rest = '';
  #decoder?: TextDecoder;
  #held: Uint8Array = NOTHING;
  /** The decoder is for UTF-8, and holds no part of a character. */
  #isBetweenCharacters = false;

  constructor(private readonly encoding = 'utf-8') {}

  /** Starts inside a file: its `head` tells the encoding, and what came `before` may end mid-character. */
  resume(head: Uint8Array, before: Uint8Array): void {
    for (const start of [0, 1, 2, 3, before.length]) {
      try {
        this.#decoder = this.#choose(head);
        return void this.#decoder.decode(before.subarray(start), { stream: true });
      } catch {
        // The sample began in the middle of a character, so we try again from the next byte.
      }
    }
  }

  write(chunk: Uint8Array | string): string[] {
    const text = typeof chunk === 'string' ? chunk : this.#decode(chunk, true);
    const lines = text.split(text.includes('\r') ? /[\r\n]/ : '\n');
    lines[0] = this.rest + lines[0];
    lines.forEach(refuseLongLine);
    this.rest = lines.pop() ?? '';
    return lines;
  }

  /** The last line. */
  end(): string {
    const line = this.rest + this.#decode(NOTHING, false);
    this.rest = '';
    return line;
  }

  /** A byte-order mark beats the option. */
  #choose(head: Uint8Array): TextDecoder {
    const [first = 0, second = 0] = head;
    return decoderFor(MARKS[first * 0x100 + second] ?? this.encoding);
  }

  #decode(bytes: Uint8Array, stream: boolean): string {
    if (!this.#decoder) {
      bytes = this.#held.length > 0 ? concat(this.#held, bytes) : bytes;
      const mayStartMark = stream && bytes.length < 2 && !(bytes[0]! < 0x80);
      this.#held = mayStartMark ? Uint8Array.from(bytes) : NOTHING;
      if (mayStartMark) return '';
      this.#decoder = this.#choose(bytes);
    }
    // Most logs are ASCII, for which this is several times faster than a streaming decoder.
    const ascii = this.#isBetweenCharacters ? host.asciiTextOf?.(bytes) : undefined;
    if (ascii !== undefined) return ascii;
    this.#isBetweenCharacters = this.#decoder.encoding === 'utf-8' && bytes.at(-1)! < 0x80;
    try {
      return this.#decoder.decode(bytes, { stream });
    } catch {
      throw wrongEncoding(`bytes that are not valid ${this.#decoder.encoding}`);
    }
  }
}

function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function wrongEncoding(what: string): Error {
  return new Error(`${what}. Set the encoding option, as in { encoding: 'latin1' } or 'utf-16le'.`);
}

/** A line without what is no part of its text. Throws on UTF-16 that was read as single bytes. */
export function cleaned(line: string): string {
  if (line[0] !== '\ufeff' && !line.includes('\0') && !line.includes('\x1b')) return line;
  // A writer that does not append leaves a run of zeros in a truncated file.
  const text = line.replace(/^[\0\ufeff]+/, '');
  if (/^[^\0]\0(?:[^\0]\0|$)/.test(text)) throw wrongEncoding('a zero after each character');
  return host.stripColours(text);
}
