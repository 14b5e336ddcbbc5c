import { escape, plural } from '../../core/printing/print.js';
import type { KindSummary, Summary } from './kinds.js';

const MIN_TEXT_WIDTH = 20;
const MAX_LEVEL_WIDTH = 10;
const MAX_LINES = 3;
const GAP = '  ';

/** East Asian characters and emoji take two columns of a terminal, and combining marks none. */
function columnsOf(char: string): number {
  if (/\p{M}/u.test(char)) return 0;
  return /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u.test(
    char,
  )
    ? 2
    : 1;
}

/** The longest start of a text that fits in this many columns. */
function startThatFits(text: string, width: number): string {
  let [columns, length] = [0, 0];
  for (const char of text) {
    if ((columns += columnsOf(char)) > width) break;
    length += char.length;
  }
  return text.slice(0, length);
}

/** Breaks at spaces where it can. The last line ends in "…" if there is more. */
function wrapped(text: string, width: number, maxLines: number): string[] {
  const start = startThatFits(text, width);
  if (start === text) return [text];
  if (maxLines === 1) return [`${startThatFits(text, width - 1)}…`];
  const space = text.lastIndexOf(' ', start.length);
  const end = space > start.length / 2 ? space : start.length;
  return [text.slice(0, end), ...wrapped(text.slice(end).trimStart(), width, maxLines - 1)];
}

function textOf({ name, message, error }: KindSummary): string {
  return [name && `[${name}]`, message || '(no message)', error && `(${error})`]
    .filter(Boolean)
    .join(' ');
}

function originOf({ from: [first, ...others], outside }: KindSummary): string {
  const more = others.length > 0 ? ` and ${plural(others.length, 'more file')}` : '';
  return [first && `from ${first}${more}`, outside && 'outside any test']
    .filter(Boolean)
    .join(', ');
}

/** The report as lines of at most `width` columns. */
export function tableOf({ kinds, tests, files }: Summary, width: number): string[] {
  const levelOf = ({ level }: KindSummary): string => escape(level).slice(0, MAX_LEVEL_WIDTH);
  const countWidth = Math.max('Tests'.length, String(tests).length);
  const levelWidth = kinds.reduce(
    (widest, it) => Math.max(widest, levelOf(it).length),
    'Level'.length,
  );
  const leadOf = (...[inTests, inFiles, level]: [string, string, string]): string =>
    [inTests.padStart(countWidth), inFiles.padStart(countWidth), level.padEnd(levelWidth), ''].join(
      GAP,
    );
  const indent = leadOf('', '', '');
  const textWidth = Math.max(MIN_TEXT_WIDTH, width - indent.length);

  const rows = kinds.flatMap((kind) => {
    const origin = originOf(kind);
    const lines = [
      ...wrapped(escape(textOf(kind)), textWidth, MAX_LINES),
      ...(origin
        ? wrapped(escape(origin), textWidth - GAP.length, 2).map((line) => GAP + line)
        : []),
    ];
    const lead = leadOf(String(kind.tests), String(kind.files), levelOf(kind));
    return lines.map((line, index) => (index === 0 ? lead : indent) + line);
  });
  const total = `${plural(kinds.length, 'kind')} of log in ${plural(tests, 'test')} of ${plural(files, 'file')}`;
  return kinds.length > 0
    ? [`${leadOf('Tests', 'Files', 'Level')}Log`, ...rows, '', total]
    : [total];
}
