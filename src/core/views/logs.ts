import { LogUsageError } from '../errors.js';
import { bindLevels, resolveLevel } from '../matching/known-levels.js';
import { compile, holds, joinPatterns, type LogMatch, type Pattern } from '../matching/match.js';
import { requireFunction } from '../printing/arguments.js';
import { show, unmasked } from '../printing/print.js';
import type { LevelName } from '../records/levels.js';
import type { LogRecord, Phase } from '../records/record.js';
import { type Entry, isCleared, lastSeq, type RecordFilter } from '../records/store.js';
import { lineOf, summaryOf } from '../report/format.js';
import { delayedAmong, spiesAmong } from '../sandbox/managed-source.js';
import { openingsOf, syncSources } from '../sandbox/open-sources.js';
import { currentSandbox } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import { refuseIfUnknown } from '../sandbox/unknown.js';
import { undoAll } from '../util/patch.js';
import { INSPECT, runThen } from '../util/values.js';
import {
  EVERYTHING,
  isSecondRecordOfCall,
  isSelected,
  type LogSource,
  register,
  type Selection,
  selectionOf,
  sourcesIn,
  storeOf,
} from './selection.js';

/**
 * A live view of records. Reading it changes nothing.
 * @example const logs: Logs = logsOf(logger);
 */
export interface Logs extends Iterable<LogRecord> {
  /**
   * The records so far, oldest first.
   * @example const [first] = logs.records;
   */
  readonly records: LogRecord[];
  /**
   * The message of each record.
   * @example assert.deepEqual(logs.messages, ['saved']);
   */
  readonly messages: string[];
  /**
   * The name, level and message of each record.
   * @example assert.deepEqual(logs.tuples, [['db', 'info', 'saved']]);
   */
  readonly tuples: [name: string, level: string, message: string][];
  /**
   * Each record as `INFO:name:message`.
   * @example assert.deepEqual(logs.output, ['INFO:db:saved']);
   */
  readonly output: string[];
  /**
   * One line for each record, by the `format` option. A file or stream gives its own lines.
   * @example assert.match(logs.text, /saved/);
   */
  readonly text: string;
  /**
   * How many records there are.
   * @example assert.equal(logs.length, 2);
   */
  readonly length: number;
  /**
   * The records that match.
   * @example logs.filter({ level: 'warn' }).messages;
   */
  filter(match: LogMatch): Logs;
  /**
   * The records of one part of the test: 'setup', 'call' or 'teardown'.
   * @example expectNoLogs(logs.phase('setup'));
   */
  phase(name: Phase): Logs;
  /**
   * Hides the source's records so far from views, and from the checks declared later.
   * @example logs.clear();
   */
  clear(): void;
  /**
   * Lowers the real logger's threshold, and leaves lower records out of views, until the test ends.
   * @example logs.setLevel('debug');
   */
  setLevel(level: LevelName, name?: string): void;
  /**
   * Does what `setLevel` does, while an async function runs.
   * @example await logs.atLevel('debug', () => load());
   */
  atLevel<T>(level: LevelName, fn: () => PromiseLike<T>, name?: string): Promise<T>;
  /**
   * Does what `setLevel` does, while a function runs.
   * @example logs.atLevel('debug', () => parse(text));
   */
  atLevel<T>(level: LevelName, fn: () => T, name?: string): T;
}

class View implements Logs {
  readonly #selection: Selection;

  constructor(selection: Selection) {
    this.#selection = selection;
    register(this, selection);
  }

  get records(): LogRecord[] {
    return this.#entries().map((entry) => entry.record);
  }

  get messages(): string[] {
    return this.records.map((record) => record.message);
  }

  get tuples(): [string, string, string][] {
    return this.records.map(({ name, level, message }) => [name, level, message]);
  }

  get output(): string[] {
    return this.records.map(
      ({ name, level, message }) => `${level.toUpperCase()}:${name}:${message}`,
    );
  }

  get text(): string {
    const { settings } = currentSandbox();
    const width = Number.MAX_SAFE_INTEGER;
    const entries = this.#entries();
    const line = ({ record, source }: Entry): unknown => {
      if (settings.format) return lineOf(record, settings, width);
      return source.isText ? record.args[0] : summaryOf(record, width);
    };
    return unmasked(() => entries.map(line).join('\n'));
  }

  get length(): number {
    return this.#entries().length;
  }

  [Symbol.iterator](): Iterator<LogRecord> {
    return this.records.values();
  }

  [INSPECT](): string {
    return `Logs ${show(this.output, 1000)}`;
  }

  filter(match: LogMatch): Logs {
    return this.#narrow(compile(match));
  }

  phase(wanted: Phase): Logs {
    if (!['setup', 'call', 'teardown'].includes(wanted)) {
      throw new LogUsageError(`A phase is 'setup', 'call' or 'teardown', not ${show(wanted)}.`);
    }
    return this.#narrow([{ on: 'phase', wanted, test: ({ record }) => record.phase === wanted }]);
  }

  clear(): void {
    syncSources();
    const { source, range } = this.#selection;
    for (const it of delayedAmong(sourcesIn(this.#selection, currentSandbox())))
      it.endLine?.({ evenCutJson: true });
    if (range) range.from = lastSeq();
    const isShared = source !== undefined && openingsOf(source).length > 1;
    // A capture that shares its source clears only itself.
    if (range && (range.store || isShared)) return;
    const stores = [storeOf(this.#selection), ...currentSandbox().lineage.map((it) => it.store)];
    for (const store of stores) store.clears = new Map(store.clears).set(source, lastSeq());
    if (currentSandbox() === outside)
      outside.keepRecordsIfNoRunner((it) => !isCleared(it, outside.store.clears));
  }

  setLevel(level: LevelName, name?: string): void {
    this.#applyLevel(level, name);
  }

  atLevel<T>(level: LevelName, fn: () => T, name?: string): T {
    requireFunction(fn, 'atLevel()');
    const undo = this.#applyLevel(level, name);
    const done = (result: unknown): unknown => {
      undo();
      return result;
    };
    return runThen(fn, done, undo) as T;
  }

  /** Does the work of `setLevel`, and returns the function that undoes it. */
  #applyLevel(level: LevelName, name: string | undefined): () => void {
    if (name !== undefined && typeof name !== 'string') {
      throw new LogUsageError(`A logger's name is a string, not ${show(name)}.`);
    }
    const sandbox = currentSandbox();
    const sources = sourcesIn(this.#selection, sandbox);
    const { rank } = resolveLevel(level, sources);
    syncSources();
    const viewLevel = { source: this.#selection.source, name, rank, from: lastSeq(), to: Infinity };
    for (const { store } of sandbox.lineage) store.viewLevels.push(viewLevel);
    const restorers = spiesAmong(sources).map(
      (spy) => spy.isOpen && spy.lowerThreshold(rank, name),
    );
    const undo = sandbox.onClose(() => {
      syncSources();
      viewLevel.to = lastSeq();
      undoAll(restorers)();
    });
    if (this.#selection.range) this.#selection.range.undos.push(undo);
    return undo;
  }

  #narrow(pattern: Pattern): Logs {
    return new View({ ...this.#selection, filter: joinPatterns(this.#selection.filter, pattern) });
  }

  #entries(): Entry[] {
    const selection = this.#selection;
    const sources = selection.source ? [selection.source] : sourcesIn(selection, currentSandbox());
    syncSources(sources);
    bindLevels(selection.filter, sources);
    const store = storeOf(selection);
    const covers: RecordFilter = (item) =>
      isSelected(selection, item, store.clears) &&
      !isSecondRecordOfCall(selection, item) &&
      ('cause' in item || (!store.unowned?.has(item) && !store.isBelowViewLevel(item)));
    refuseIfUnknown({ asker: 'view', sources, store, pattern: selection.filter, covers });
    return store.entries.filter((entry) => covers(entry) && holds(selection.filter, entry));
  }
}

/**
 * The live logs of one source: a logger with its children, a file or a stream.
 * @example expect(logsOf(logger).messages).to.deep.equal(['started']);
 */
export function logsOf(source: LogSource): Logs {
  return new View(selectionOf(source));
}

/**
 * The live logs of every source.
 * @example allLogs().clear();
 */
export function allLogs(): Logs {
  return new View(EVERYTHING);
}

/**
 * `Logs` whose source ends when they are disposed of.
 * @example using logs = captureLogs(logger);
 */
export type DisposableLogs = Logs & Disposable;

export function disposable(selection: Selection, dispose: () => void): DisposableLogs {
  return Object.assign(new View(selection), { [Symbol.dispose]: dispose });
}
