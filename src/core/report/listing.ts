import type { MaskOptions } from '../printing/mask.js';
import { escape, plural, show, withMask } from '../printing/print.js';
import type { Entry, Store } from '../records/store.js';
import { relatedErrors } from './causes.js';
import { arrivalMark, lineOf, siteOf, type Style, summaryOf } from './format.js';
import { linesOf } from './lines.js';
import { maskFor } from './secrets.js';

/** A log of up to this many records is listed in full. The next three apply to a longer one. */
const MAX_IN_FULL = 50;
const SHOWN_AT_START = 5;
const SHOWN_AT_END = 15;
const SHOWN_WARNINGS = 10;
const MESSAGE_LINES = 12;

interface Row {
  readonly index: number;
  readonly text: string;
  readonly site: string;
  /** The rest of a message of several lines, and the causes of an error. */
  readonly below: readonly string[];
}

function droppedNote({ source, record }: Entry): string[] {
  const dropped = source.droppedFrom?.(record.args);
  if (!dropped) return [];
  const values = dropped.values.slice(0, 3).map((value) => show(value, 100));
  return [`${dropped.by} dropped ${values.join(', ')}, since ${dropped.why}`];
}

/** Numbers a store's records, and remembers which of them a report has cited. */
export class Listing {
  readonly #cited = new Set<number>();

  constructor(readonly store: Store) {}

  get cited(): Entry[] {
    return [...this.#cited].flatMap((index) => this.store.entries[index] ?? []);
  }

  cite(entry: Entry): string {
    const index = this.store.entries.indexOf(entry);
    this.#cited.add(index);
    return this.#number(index);
  }

  /** Cites the first few records by number, and says how many more there are. */
  citeAll(entries: readonly Entry[], maxCited = 10): string {
    const shown = entries.slice(0, maxCited).map((entry) => this.cite(entry));
    return (
      shown.join(', ') + (entries.length > maxCited ? ` and ${entries.length - maxCited} more` : '')
    );
  }

  lines(style: Style, options: { citedOnly?: boolean; phases?: boolean; all?: boolean }): string[] {
    const { entries, evicted } = this.store;
    const indexes = options.citedOnly ? [...this.#cited] : this.#worthShowing(options.all);
    const rows = indexes.sort((a, b) => a - b).map((index) => this.#row(index, style));
    const width = Math.max(
      0,
      ...new Set(rows.map(({ text }) => (text.length > 72 ? 0 : text.length))),
    );
    const phases = options.phases || entries.some(({ record }) => record.phase !== 'call');

    const lines = evicted ? [`  … ${plural(evicted, 'earlier log')} dropped by maxRecords`] : [];
    let last = -1;
    let phase: string | undefined;
    const skipTo = (index: number): void => {
      if (index > last + 1 && !options.citedOnly) lines.push(`  … ${index - last - 1} more`);
      last = index;
    };
    for (const { index, text, site, below } of rows) {
      skipTo(index);
      const entry = entries[index]!;
      const { record } = entry;
      if (phases && record.phase !== phase) lines.push(`  ${(phase = record.phase)}:`);
      lines.push(`  ${text.padEnd(width)}   ${site}`.trimEnd() + arrivalMark(entry), ...below);
    }
    return lines;
  }

  #number(index: number): string {
    return `#${this.store.evicted + index + 1}`;
  }

  #row(index: number, style: Style): Row {
    const { entries } = this.store;
    const { record } = entries[index]!;
    const number = this.#number(index).padEnd(this.#number(entries.length - 1).length);
    const [message, ...more] = linesOf(record.message, MESSAGE_LINES);
    const related = record.error ? relatedErrors(record.error) : [];
    const below = [
      ...(style.format ? [] : more.map((line) => `│ ${line}`)),
      ...related.map(({ depth, text }) => '  '.repeat(depth) + text),
      ...droppedNote(entries[index]!),
    ].map((line) => `  ${' '.repeat(number.length + 8)}${line}`.trimEnd());
    const line = style.format ? lineOf(record, style, 200) : summaryOf(record, 200, { message });
    return { index, text: `${number} ${line}`, site: style.format ? '' : siteOf(record), below };
  }

  /**
   * Shortens a long log to both ends, the cited records with their neighbours, and the first
   * warnings.
   */
  #worthShowing(all = false): number[] {
    const { entries } = this.store;
    if (all || entries.length <= MAX_IN_FULL) return [...entries.keys()];
    const shown = new Set([...this.#cited].flatMap((index) => [index - 1, index, index + 1]));
    let severe = this.#cited.size > 0 ? 0 : SHOWN_WARNINGS;
    entries.forEach(({ level }, index) => {
      const atAnEnd = index < SHOWN_AT_START || index >= entries.length - SHOWN_AT_END;
      if (atAnEnd || (level.rank >= 40 && severe-- > 0)) shown.add(index);
    });
    return [...shown].filter((index) => index in entries);
  }
}

/** A test's logs by themselves. Unless `all` are wanted, a long log is shortened. */
export function listLogs(
  store: Store,
  style: Style & { readonly mask?: MaskOptions },
  { heading, all }: { heading: string; all: boolean },
): string {
  return withMask(maskFor(store.entries, style.mask), () =>
    [escape(heading), ...new Listing(store).lines(style, { phases: true, all })].join('\n'),
  );
}
