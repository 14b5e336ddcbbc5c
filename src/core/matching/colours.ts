import { host } from '#host';
import type { LineTraits } from '../records/record.js';
import { isObject, valueAt } from '../util/values.js';

const ESCAPE = '\x1b';

/** The ways in which the source of a regex names the escape character. */
const SPELLINGS = [
  /\\(?:x1b|u001b|u\{0*1b\}|0?33|c\[)/i,
  // A range of control characters, such as `\x00-\x1f`, and their Unicode category.
  /-\\(?:(?:x|u00|u\{0*)(?:1[c-f]|20)|0?37)/i,
  /\\p\{(?:\w+=)?(?:C|Cc|Control)\}/i,
];

function isEscapeInSource(source: string): boolean {
  // `\\x1b` is a backslash and three more characters.
  const escapes = source.replaceAll('\\\\', ' ');
  return source.includes(ESCAPE) || SPELLINGS.some((it) => it.test(escapes));
}

/** Whether a string, a regex, or another library's matcher for one names the escape character. */
export function namesEscape(pattern: unknown): boolean {
  if (typeof pattern === 'string') return pattern.includes(ESCAPE);
  if (host.types.isRegExp(pattern)) return isEscapeInSource(pattern.source);
  if (!isObject(pattern)) return false;
  // Jest and Vitest keep theirs as `sample`, and Jasmine as `regexp`. Sinon only describes it.
  const inner = valueAt(pattern, 'sample') ?? valueAt(pattern, 'regexp');
  if (typeof inner === 'string' || host.types.isRegExp(inner)) return namesEscape(inner);
  const description = valueAt(pattern, 'message');
  return typeof description === 'string' && isEscapeInSource(description);
}

export const hasEscape = (text: string): boolean => text.includes(ESCAPE);

/**
 * Whether a text passes the test of a pattern as it is, or with its colour codes removed. A pattern
 * that names the escape character is about those codes, so it gets only the text as it is.
 */
export function holdsInAnyColour(
  pattern: unknown,
  text: string,
  test: (text: string) => boolean,
): boolean {
  if (test(text)) return true;
  return hasEscape(text) && !namesEscape(pattern) && test(host.stripColours(text));
}

/**
 * A record that was read from text has lost its colour codes, so a pattern that names them is held to
 * its coloured lines instead. Undefined if the pattern or the record is not of that kind.
 */
export function verdictOnColouredLines(
  pattern: unknown,
  { colouredLines }: LineTraits,
  test: (text: string) => boolean,
): boolean | undefined {
  return colouredLines && namesEscape(pattern) ? colouredLines.some(test) : undefined;
}
