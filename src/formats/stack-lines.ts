import { WrittenError } from '../records/record.js';

const FRAME = /^\s+at \S|^\s+File "|^\s*(?:from )?\S+:\d+:in [`']/;
const LINK =
  /^\s*(?:Caused by:|\.\.\. \d+ |Traceback \(most|During handling of|The above exception)/;
const HEADER = /(?<![\w.])((?:\w+\.)*\w*(?:Error|Exception))(?: \[\w+\])?(?:: (.*)|$)/;

const head = (line: string): string => line.slice(0, 300);
const isFrame = (line: string): boolean => FRAME.test(head(line));

/** Whether a line belongs to a stack trace wherever it stands. */
export const isStackLine = (line: string): boolean => isFrame(line) || LINK.test(head(line));

/** Whether a line with no level carries on the text record that has these lines. */
export function carriesOn(lines: readonly string[], rank: number, line: string): boolean {
  const inside = lines.length > 1;
  if (/^\s|^[}\]]/.test(line)) return inside || !Number.isNaN(rank);
  if (HEADER.exec(head(line))?.index !== 0) return false;
  // Python names the error below its frames, and the others above.
  return inside ? lines.slice(-3).some((it) => /^\s+File "/.test(it)) : rank >= 40;
}

/** The error that a stack trace shows. */
export function errorInLines(lines: readonly string[]): Error {
  const first = lines.findIndex(isFrame);
  const python = /^\s+File "/.test(lines[first] ?? '');
  const above = python || first < 0 ? lines : lines.slice(0, first);
  const header = above.findLast((line) => HEADER.test(head(line)));
  if (header === undefined) return new WrittenError('Error', lines[0]!, lines.join('\n'));
  const { index, 0: whole, 1: name, 2: start = '' } = HEADER.exec(head(header))!;
  return new WrittenError(name!, start + header.slice(index + whole.length), lines.join('\n'));
}

export const hasFrames = (lines: readonly string[]): boolean => lines.some(isFrame);
