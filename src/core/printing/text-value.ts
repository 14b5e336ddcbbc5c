import { endOfString, scanBrackets } from '../util/brackets.js';

/** A key in JSON, logfmt, YAML, a query or an inspected object, up to the value after it. */
export const KEY_IN_TEXT = /(?<![\w-])([\w-]+)\\?["']?[ \t]*(?:=>|[:=])[ \t]*/g;

const WORD = /(?:Bearer |Basic )?[^\s,;&}\]]*/y;
/** The name of a class before its brackets, as `util.inspect` prints it. */
const OPENING = /\s*(?:\w+(?:\(\d+\))? |\[\w+: null prototype\] )?(?=[{[])/y;
/** `util.inspect` prints a long string as one part for each line. */
const NEXT_PART = /\s\+\s+(?=["'`])/y;

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

const endOfLine = (text: string, start: number): number => endOf(/.*/y, text, start) ?? start;

/** The lines below that are indented further than the key's, as in YAML. */
function endOfBlock(text: string, start: number, indent: number): number {
  const deeper = new RegExp(String.raw`\r?\n(?:[ \t]{${indent + 1}}|[ \t]{${indent}}- ).*`, 'y');
  let end = endOfLine(text, start);
  for (let next; (next = endOf(deeper, text, end));) end = next;
  return end;
}

/** Where the value that starts here ends. `keyStart` is the place of its key. */
export function endOfValue(text: string, keyStart: number, start: number): number {
  // In JSON that is itself quoted, strings end in escaped quotes, and brackets cannot be followed.
  const isEscaped = text.slice(keyStart, start).includes('\\');
  if (text.startsWith('\\"', start)) {
    const closing = text.indexOf('\\"', start + 2);
    return closing < 0 ? text.length : closing + 2;
  }
  const bracket = endOf(OPENING, text, start);
  if (bracket !== undefined) return isEscaped ? text.length : scanBrackets(text, bracket, 0).end;
  if (/["'`]/.test(text.charAt(start))) {
    let end = endOfString(text, start);
    for (let next; (next = endOf(NEXT_PART, text, end));) end = endOfString(text, next);
    return Math.min(end, text.length);
  }
  // A key that starts its line has the rest of that, unless others follow it as in logfmt.
  const [, indent] =
    /(?:^|\n)([ \t]*)$/.exec(text.slice(Math.max(0, keyStart - 80), keyStart)) ?? [];
  const isAligned = indent !== undefined && !/\w=$/.test(text.slice(keyStart, start));
  return isAligned ? endOfBlock(text, start, indent.length) : (endOf(WORD, text, start) ?? start);
}
