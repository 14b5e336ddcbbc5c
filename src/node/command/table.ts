import { escape, plural } from '../../core/printing/print.js';
import type { KindSummary, Summary } from './kinds.js';

const MIN_WIDTH = 30;
/** With less room than this beside the counts, a log goes on the lines below them. */
const MIN_TEXT_WIDTH = 30;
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

/** The report as lines that fit a terminal of this many columns. */
export function tableOf({ kinds, tests, files }: Summary, columns: number): string[] {
  const width = Math.max(MIN_WIDTH, columns);
  const levelOf = ({ level }: KindSummary): string => startThatFits(escape(level), MAX_LEVEL_WIDTH);
  const countWidth = Math.max('Tests'.length, String(tests).length);
  const levelWidth = kinds.reduce(
    (widest, it) => Math.max(widest, levelOf(it).length),
    'Level'.length,
  );
  const leadOf = (inTests: string, inFiles: string, level: string): string =>
    [inTests.padStart(countWidth), inFiles.padStart(countWidth), level.padEnd(levelWidth), ''].join(
      GAP,
    );
  const heading = leadOf('Tests', 'Files', 'Level');
  const isNarrow = width - heading.length < MIN_TEXT_WIDTH;
  const indent = isNarrow ? GAP : ' '.repeat(heading.length);
  const textWidth = width - indent.length;

  const rows = kinds.flatMap((kind) => {
    const origin = originOf(kind);
    const lines = [
      ...wrapped(escape(textOf(kind)), textWidth, MAX_LINES),
      ...(origin
        ? wrapped(escape(origin), textWidth - GAP.length, MAX_LINES).map((line) => GAP + line)
        : []),
    ];
    const lead = leadOf(String(kind.tests), String(kind.files), levelOf(kind));
    if (isNarrow) return ['', lead.trimEnd(), ...lines.map((line) => indent + line)];
    return lines.map((line, index) => (index === 0 ? lead : indent) + line);
  });
  const total = `${plural(kinds.length, 'kind')} of log in ${plural(tests, 'test')} of ${plural(files, 'file')}`;
  const table = [isNarrow ? heading.trimEnd() : `${heading}Log`, ...rows, ''];
  return [...(kinds.length > 0 ? table : []), ...wrapped(total, width, MAX_LINES)];
}
