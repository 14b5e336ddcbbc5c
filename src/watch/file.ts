import type { FSWatcher, Stats } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LogUsageError } from '../errors.js';
import { aroundErasing } from '../output/erasing.js';
import { closeSync, statSync, watch } from '../platform/fs.js';
import { checkOptions } from '../printing/arguments.js';
import { escape, show } from '../printing/print.js';
import { type Gap, gapOf } from '../records/gaps.js';
import { keepOpen } from '../sandbox/keep-open.js';
import { disposable, type DisposableLogs } from '../views/logs.js';
import { Tail } from './tail.js';
import { STREAM_OPTIONS, type StreamOptions, TextSource } from './text-source.js';

export interface FileOptions extends StreamOptions {
  /** `'start'` reads what the file holds already too. */
  from?: 'start' | 'end';
  /** Lets a negative check pass although the file never existed. */
  allowMissing?: boolean;
}

/** A writer may go on appending to a file that was renamed, so the latest few stay open. */
const MAX_OPEN = 8;

class LogFile extends TextSource {
  override readonly recordsInContext = false;
  declare readonly options: FileOptions;
  #tails: Tail[] = [];
  #existed = false;
  #watcher?: FSWatcher;
  #isReading = false;
  readonly #stopListening: () => void;

  constructor(
    private readonly path: string,
    options: FileOptions,
  ) {
    super(options);
    this.attempt(() => {
      const tail = this.#openNew();
      if (options.from !== 'start') tail?.skipToEnd();
    });
    if (this.error) throw this.error;
    this.#watchFolder();
    // The system reports a change too late for code that writes and erases in one synchronous run.
    this.#stopListening = aroundErasing((rewritten) => {
      // New text that equals the old would look like no change.
      if (rewritten) this.#tailOf(statSync(rewritten, { throwIfNoEntry: false }))?.restart();
      this.sync();
    });
  }

  get label(): string {
    return `the file ${escape(this.path)}`;
  }

  override gaps(): Gap[] {
    if (this.#existed || this.options.allowMissing) return super.gaps();
    const message = `The file ${escape(this.path)} never existed. Set allowMissing if that is to be expected.`;
    return [...super.gaps(), gapOf('absent', message)];
  }

  override sync(): void {
    // A `parse` that writes a file leads back here.
    if (!this.isOpen || this.#isReading) return;
    this.#isReading = true;
    try {
      this.#readNew();
    } finally {
      this.#isReading = false;
    }
  }

  #readNew(): void {
    this.#watchFolder();
    this.attempt(() => this.#openNew());
    for (const tail of this.#tails) {
      if (!this.attempt(() => tail.drain())) this.attempt(() => tail.skipToEnd());
    }
    for (const { fd } of this.#tails.splice(0, this.#tails.length - MAX_OPEN)) closeSync(fd);
  }

  override reset(): void {
    super.reset();
    this.endLine();
  }

  override endLine(options?: { evenCutJson: boolean }): void {
    for (const { reader } of this.#tails) reader.forget(options);
  }

  close(): void {
    this.isOpen = false;
    this.#watcher?.close();
    this.#stopListening();
    for (const { reader, fd } of this.#tails.splice(0)) {
      reader.forget();
      closeSync(fd);
    }
  }

  /** Reads each change as it comes, since a truncation or a rotation may erase it before a check. */
  #watchFolder(): void {
    try {
      this.#watcher ??= watch(dirname(this.path), { persistent: false }, (_event, name) => {
        if (name === basename(this.path)) this.sync();
      }).on('error', () => (this.#watcher = undefined));
    } catch {
      // The folder may not exist yet. Each reading tries again.
    }
  }

  #tailOf(file: Stats | undefined): Tail | undefined {
    return this.#tails.find(({ stats }) => stats.ino === file?.ino && stats.dev === file.dev);
  }

  /** Opens the file at the path, unless it is open or missing. */
  #openNew(): Tail | undefined {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    if (!stats || this.#tailOf(stats)) return undefined;
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a directory' : 'a pipe or a device';
      return void this.fail(`is ${kind}. Name a file, or use watchStream() on a stream.`);
    }
    this.#tails.push(new Tail(this, this.path));
    this.#existed = true;
    return this.#tails.at(-1);
  }
}

/**
 * What is appended to a file from now on. The path is `$LOG_PATH` by default, else `log/test.log`.
 * @example await expectLogs(watchLogFile()).info.with('signed in').eventually();
 */
export function watchLogFile(path?: string | URL, options?: FileOptions): DisposableLogs {
  const shape = { ...STREAM_OPTIONS, from: 'string', allowMissing: 'boolean' };
  const checked = checkOptions('watchLogFile()', options, shape);
  if (checked.from !== undefined && !['start', 'end'].includes(checked.from)) {
    throw new LogUsageError(`from must be 'start' or 'end', not ${show(checked.from)}.`);
  }
  if (path === undefined) path = process.env.LOG_PATH || 'log/test.log';
  if (path instanceof URL) path = fileURLToPath(path);
  if (typeof path !== 'string' || !/^[^\0]+$/.test(path)) {
    throw new LogUsageError(`watchLogFile() takes a path, then options, but got ${show(path)}.`);
  }
  const source = new LogFile(resolve(path), checked);
  return disposable({ source, filter: [] }, keepOpen(source, checked));
}
