import { getOrCreate } from '../util/values.js';
import type { Level } from './levels.js';
import type { LineTraits, LogRecord } from './record.js';
import type { Source } from './source.js';

/** What the index reads of a store's entry. */
interface Indexed extends LineTraits {
  readonly record: LogRecord;
  readonly level: Level;
  readonly source: Source;
  readonly isIncomplete?: boolean;
}

/** What is known of the records that someone looks for. */
export interface Lookup<Entry> {
  /** They are among those whose level cannot be read. */
  readonly hidesLevel?: true;
  /** Their whole message. */
  readonly message?: string;
  /** A test that depends on a record's level alone. */
  readonly hasLevel?: (entry: Entry) => boolean;
}

/** A call's record never changes, and unless it has colour codes a text matches only all of it. */
const isIndexable = ({ source, form, record, isIncomplete, hidesLevel }: Indexed): boolean =>
  !source.isText &&
  !source.isDelayed &&
  !form &&
  !isIncomplete &&
  !hidesLevel &&
  !record.message.includes('\x1b');

/** Finds records in a list that only grows, so that many checks need not each read all of it. */
export class EntryIndex<Entry extends Indexed> {
  // These hold positions in the list.
  readonly #byMessage = new Map<string, number[]>();
  readonly #byLevel = new Map<string, number[]>();
  readonly #others: number[] = [];
  #length = 0;

  constructor(private readonly entries: readonly Entry[]) {}

  /** In their order, all records that fit the lookup, and perhaps others. */
  candidates({ message, hasLevel, hidesLevel }: Lookup<Entry>): readonly Entry[] {
    if (message === undefined && !hasLevel && !hidesLevel) return this.entries;
    this.#addNewEntries();
    const groups =
      message === undefined
        ? [...this.#byLevel.values()].filter(([first]) => hasLevel?.(this.entries[first!]!))
        : [this.#byMessage.get(message) ?? []];
    const positions = this.#others.concat(...groups);
    if (positions.length === this.entries.length) return this.entries;
    return positions.sort((a, b) => a - b).map((position) => this.entries[position]!);
  }

  #addNewEntries(): void {
    for (; this.#length < this.entries.length; this.#length++) {
      const entry = this.entries[this.#length]!;
      const { record, level } = entry;
      if (isIndexable(entry)) {
        getOrCreate(this.#byMessage, record.message, () => []).push(this.#length);
        getOrCreate(this.#byLevel, `${level.name} ${level.rank}`, () => []).push(this.#length);
      } else this.#others.push(this.#length);
    }
  }
}
