import { type Group, Grouper, type GroupListener } from '../formats/groups.js';
import { readGroup } from '../formats/read-group.js';
import { readLines } from '../formats/read-line.js';
import { cleaned, Splitter } from '../formats/splitter.js';
import { hasEscape } from '../matching/colours.js';
import { createEntry, deliver, echo, retract, revise } from '../sandbox/recorder.js';
import type { TextSource } from './text-source.js';

/** A last line with no line break is a record for now, and is taken back if it grows. */
interface Unfinished {
  readonly text: string;
  readonly takeBack: () => void;
}

/** Turns the bytes of one file or stream into records. */
export class LineReader implements GroupListener {
  readonly splitter: Splitter;
  readonly #grouper = new Grouper(this);
  /** Groups that have gained lines. Reading them again waits until someone looks. */
  readonly #outdated = new Set<Group>();
  /** Groups that `live` and `file` have yet to show, since more lines may join them. */
  readonly #unechoed = new Set<Group>();
  #unfinished?: Unfinished;

  constructor(private readonly source: TextSource) {
    this.splitter = new Splitter(source.options.encoding);
  }

  write(chunk: Uint8Array | string): void {
    for (const line of this.splitter.write(chunk)) this.#finish(line);
    if (!this.#unfinished) this.#echo((group) => group.depth === 0);
  }

  /** Brings the records up to date, with one for an unfinished last line too. */
  recordUnfinishedLine(): void {
    const text = this.splitter.rest;
    if (text !== (this.#unfinished?.text ?? '')) {
      this.#unfinished?.takeBack();
      this.#unfinished = { text, takeBack: this.#grouper.checkpoint() };
      this.#add(text, true);
    }
    for (const group of this.#outdated) this.#record(group);
  }

  end(): void {
    this.#finish(this.splitter.end());
    this.forget();
  }

  /** Keeps later lines from joining the records so far. An unfinished line ends here, unless it is cut JSON. */
  forget({ evenCutJson = false } = {}): void {
    for (const group of this.#outdated) this.#record(group);
    this.#echo(() => true);
    if (this.#unfinished && !evenCutJson && /^\s*\{/.test(this.splitter.rest)) {
      // The rest of it will make a new record, which the checkpoint must not mix with this one.
      this.#unfinished = { text: this.#unfinished.text, takeBack: () => {} };
    } else if (this.#unfinished) {
      this.splitter.rest = this.splitter.rest.slice(this.#unfinished.text.length);
      this.#unfinished = undefined;
    }
    this.#grouper.forget();
  }

  changed(group: Group): void {
    // A new record gets its place in the log, and its test, at once.
    if (group.entries.length === 0) this.#record(group);
    else this.#outdated.add(group);
  }

  dropped(group: Group): void {
    for (const entry of group.entries.splice(0)) retract(entry);
    this.#outdated.delete(group);
    this.#unechoed.delete(group);
  }

  #finish(line: string): void {
    const unfinished = this.#unfinished;
    this.#unfinished = undefined;
    // A line that has only gained its line break keeps its record, unless it was shown as cut.
    if (unfinished?.text === line && !this.#isCut(line)) return;
    unfinished?.takeBack();
    this.#add(line, false);
  }

  #isCut(line: string): boolean {
    const lines = readLines(cleaned(line), this.source.options.parse, true);
    return lines.some(({ contents }) => contents.some(({ form }) => form === 'cut'));
  }

  #add(raw: string, isUnfinished: boolean): void {
    const text = cleaned(raw);
    if (text.trim() === '') return;
    for (const line of readLines(text, this.source.options.parse, isUnfinished)) {
      if (text !== raw && hasEscape(raw)) line.coloured = raw;
      this.#grouper.add(line);
    }
  }

  /** Makes a group's records, or changes them in place so that they keep their order and their test. */
  #record(group: Group): void {
    const { source } = this;
    const { owner } = source;
    const known = group.entries;
    if (known.length > 0) this.#outdated.delete(group);
    else if (owner.settings.live || owner.settings.file) this.#unechoed.add(group);

    const colouredLines = group.lines.flatMap((line) => line.coloured ?? []);
    group.entries = readGroup(group).map((draft, index) => {
      source.addLevel(draft.level);
      const entry = known[index] ?? createEntry(source, draft, owner);
      if (colouredLines.length > 0) entry.colouredLines = colouredLines;
      if (index < known.length) revise(entry, draft);
      else deliver(entry, owner);
      return entry;
    });
    for (let index = group.entries.length; index < known.length; index++) retract(known[index]!);
  }

  #echo(isComplete: (group: Group) => boolean): void {
    for (const group of [...this.#unechoed].filter(isComplete)) {
      this.#unechoed.delete(group);
      if (this.#outdated.has(group)) this.#record(group);
      for (const entry of group.entries) echo(entry, this.source.owner);
    }
  }
}
