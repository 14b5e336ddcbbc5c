import { isAscii } from 'node:buffer';
import { stripVTControlCharacters, TextDecoder } from 'node:util';
import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';

const MAX_LINE = 16 * 1024 * 1024;
const MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' };
const NOTHING = Buffer.alloc(0);

export function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding.replace(/^(utf16le|ucs2)$/i, 'utf-16le'), { fatal: true });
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
    return decoderFor(MARKS[Buffer.from(head.subarray(0, 2)).toString('hex')] ?? this.encoding);
  }

  #decode(bytes: Uint8Array, stream: boolean): string {
    if (!this.#decoder) {
      bytes = this.#held = Buffer.concat([this.#held, bytes]);
      if (stream && bytes.length < 2 && !(bytes[0]! < 0x80)) return '';
      this.#held = NOTHING;
      this.#decoder = this.#choose(bytes);
    }
    // Most logs are ASCII, for which this is several times faster than a streaming decoder.
    if (this.#isBetweenCharacters && isAscii(bytes)) {
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    }
    this.#isBetweenCharacters = this.#decoder.encoding === 'utf-8' && bytes.at(-1)! < 0x80;
    try {
      return this.#decoder.decode(bytes, { stream });
    } catch {
      throw wrongEncoding(`bytes that are not valid ${this.#decoder.encoding}`);
    }
  }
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
  return stripVTControlCharacters(text);
}
