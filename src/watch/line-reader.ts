import { joined, type Line, readLine } from '../formats/read-line.js';
import { cleaned, Splitter } from '../formats/splitter.js';
import { carriesOn, isStackLine } from '../formats/stack-lines.js';
import type { LogRecord } from '../records/record.js';
import { type Entry, isPlainText } from '../records/store.js';
import { createEntry, deliver, echo, retract } from '../sandbox/recorder.js';
import type { TextSource } from './text-source.js';

/** The latest record, which stack-trace lines may still join. */
interface Latest {
  readonly entry: Entry;
  readonly first: LogRecord;
  readonly lines: string[];
  /** How many of the lines its record shows. */
  shown: number;
  echoed: boolean;
}

/** Makes records of one run of bytes. */
export class LineReader {
  readonly splitter: Splitter;
  #latest?: Latest;
  /** A last line with no line break is a record for now, and is taken back if it grows. */
  #tentative?: { text: string; before?: Latest; count: number };

  constructor(private readonly source: TextSource) {
    this.splitter = new Splitter(source.options.encoding);
  }

  write(chunk: Uint8Array | string): void {
    for (const line of this.splitter.write(chunk)) this.#finish(line);
    if (!this.#tentative) this.#publish();
  }

  /** Makes a record of an unfinished last line too. */
  showRest(): void {
    const text = this.splitter.rest;
    if (text === (this.#tentative?.text ?? '')) return;
    this.#takeBack();
    this.#tentative = { text, before: this.#latest, count: this.#latest?.lines.length ?? 0 };
    this.#take(text, true);
    this.#join();
  }

  end(): void {
    this.#finish(this.splitter.end());
    this.forget();
  }

  /** Lets go of the latest record, so that nothing joins it. */
  forget(): void {
    this.#publish();
    this.#latest = undefined;
    if (this.#tentative) this.#tentative.before = undefined;
  }

  #finish(line: string): void {
    const entry = this.#latest?.entry;
    if (this.#tentative?.text !== line) {
      this.#takeBack();
      return this.#take(line, false);
    }
    this.#tentative = undefined;
    if (entry?.form !== 'cut') return;
    // It stays broken, and what `parse` throws now counts.
    entry.form = readLine(cleaned(line), this.source.options.parse, false).form;
  }

  #takeBack(): void {
    if (!this.#tentative) return;
    const { before, count } = this.#tentative;
    if (this.#latest && this.#latest !== before) retract(this.#latest.entry);
    if (before) before.lines.length = count;
    this.#latest = before;
    this.#tentative = undefined;
    this.#join();
  }

  #take(raw: string, unfinished: boolean): void {
    const text = cleaned(raw);
    if (text.trim() === '') return;
    const { source } = this;
    const line = readLine(text, source.options.parse, unfinished);
    if (this.#joins(text, line)) return void this.#latest!.lines.push(text);
    this.#publish();
    source.learn(line.level);
    const owner = source.owner;
    const entry = createEntry(source, line, owner, line.form);
    this.#latest = { entry, first: entry.record, lines: [text], shown: 1, echoed: false };
    deliver(entry, owner);
  }

  #joins(text: string, { form, level }: Line): boolean {
    if (!this.#latest || form !== 'plain' || level.name) return false;
    const { entry, lines } = this.#latest;
    return (
      isStackLine(text) || (entry.form === 'plain' && carriesOn(lines, entry.level.rank, text))
    );
  }

  #join(): void {
    const latest = this.#latest;
    if (!latest || latest.shown === latest.lines.length) return;
    const { entry, first, lines } = latest;
    entry.record = lines.length > 1 ? joined(first, lines, isPlainText(entry)) : first;
    latest.shown = lines.length;
  }

  #publish(): void {
    this.#join();
    if (!this.#latest || this.#latest.echoed) return;
    this.#latest.echoed = true;
    echo(this.#latest.entry, this.source.owner);
  }
}
