import { clip, masked, plural } from '../printing/print.js';

// Prints text of several lines. Each line gets a prefix, so that none can pass for part of the
// report.

/** The lines of a text, safe to print. */
export function linesOf(text: string, maxLines: number): string[] {
  const lines = masked(text).split('\n');
  const rest = lines.length > maxLines ? [`… ${plural(lines.length - maxLines, 'more line')}`] : [];
  return [...lines.slice(0, maxLines).map((line) => clip(line)), ...rest];
}

/** How far we look for the place where two texts agree again. */
const LOOKAHEAD = 50;
const CONTEXT = 2;
const MAX_SHOWN = 30;

/** The fewest lines to pass over on each side until both have the same line, or else one each. */
function linesToSkip(
  a: readonly string[],
  i: number,
  b: readonly string[],
  j: number,
): [number, number] {
  for (let total = 1; total <= LOOKAHEAD; total++) {
    for (let inA = 0; inA <= total; inA++) {
      const inB = total - inA;
      const isInside = i + inA <= a.length && j + inB <= b.length;
      if (isInside && a[i + inA] === b[j + inB]) return [inA, inB];
    }
  }
  return [Number(i < a.length), Number(j < b.length)];
}

/** The lines that differ, marked `-` and `+`, with a few around them. */
export function lineDiff(expected: string, actual: string): string[] {
  const [a, b] = [expected.split('\n'), actual.split('\n')];
  const rows: { mark: string; line: string }[] = [];
  const add = (mark: string, lines: string[]): void =>
    void rows.push(...lines.map((line) => ({ mark, line })));
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (a[i] === b[j]) {
      add('│', a.slice(i, i + 1));
      i++;
      j++;
    } else {
      const [removed, added] = linesToSkip(a, i, b, j);
      add('-', a.slice(i, (i += removed)));
      add('+', b.slice(j, (j += added)));
    }
  }

  const isShown = (index: number): boolean =>
    rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ mark }) => mark !== '│');
  const shown: string[] = [];
  for (const [index, { mark, line }] of rows.entries()) {
    if (shown.length >= MAX_SHOWN) return [...shown, '…'];
    if (isShown(index)) shown.push(`${mark} ${clip(line)}`);
    else if (shown.at(-1) !== '…') shown.push('…');
  }
  return shown;
}
