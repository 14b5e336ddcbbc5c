import { TextDecoder } from 'node:util';
import { readEntries } from '../formats/read-entry.js';
import { decoderFor } from '../formats/splitter.js';
import type { Draft } from '../records/record.js';
import type { Unconfirmed } from '../records/store.js';
import { publishUnconfirmed } from '../sandbox/recorder.js';
import type { TextSource } from './text-source.js';

// Text that a source has not given as lines. Nothing here throws: what is wrong with the text is
// reported if it does arrive.

export function decodeLoosely({ options }: TextSource, bytes: Uint8Array): string {
  return new TextDecoder(decoderFor(options.encoding ?? 'utf-8').encoding).decode(bytes);
}

/** The text may have a format yet to go through, so `parse` need not accept it. */
function read({ options }: TextSource, text: string): Draft[] {
  try {
    return readEntries(text, options.parse);
  } catch {
    return readEntries(text, undefined);
  }
}

/** Notes each entry of the text as an unconfirmed log. */
export function publishInDoubt(source: TextSource, text: string, doubt: string): Unconfirmed[] {
  // UTF-16 that was known only by its mark has a zero after each character.
  const lines = text
    .replaceAll('\0', '')
    .split(/[\r\n]/)
    .filter((line) => line.trim() !== '');
  if (lines.length === 0) return [];
  const { owner } = source;
  return read(source, lines.join('\n')).map((draft) =>
    publishUnconfirmed(source, draft, doubt, owner),
  );
}
