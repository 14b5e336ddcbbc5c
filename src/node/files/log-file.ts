import type { Stats } from 'node:fs';
import { host } from '#host';
import { LogUsageError } from '../../core/errors.js';
import { checkOptions, kindOf } from '../../core/printing/arguments.js';
import { escape, show } from '../../core/printing/print.js';
import { type Gap, gapOf } from '../../core/records/gaps.js';
import { isAnyClockFake } from '../../core/sandbox/fake-timers.js';
import { keepOpen } from '../../core/sandbox/keep-open.js';
import {
  HELD_BY_FAKE_CLOCK,
  STREAM_OPTIONS,
  type StreamOptions,
  TextSource,
} from '../../core/text/text-source.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { disposable, type DisposableLogs } from '../../core/views/logs.js';
import { getBuiltinModule } from '../../host/node-process.js';
import { onSpawn } from '../runtime/binding.js';
import { countFileJobs } from '../runtime/file-work.js';
import { onWrite } from '../runtime/file-writes.js';
import { type FileSystem, memfsFiles, mockFsFiles, realFs } from '../runtime/fs.js';
import { aroundErasing, type Erasure } from './erasing.js';
import { onFileChange } from './folder-watch.js';
import { onTransportWrite, TransportLines } from './pino-transports.js';
import { Tail } from './tail.js';

const { basename, resolve, sep } = getBuiltinModule('node:path');
const { fileURLToPath } = getBuiltinModule('node:url');

/**
 * The options of `watchLogFile`.
 * @example watchLogFile('app.log', { from: 'start' });
 */
export interface FileOptions extends StreamOptions {
  /** `'start'` reads what the file holds already too. */
  from?: 'start' | 'end';
  /** Lets a negative check pass although the file never existed. */
  allowMissing?: boolean;
}

/** A writer may go on appending to a file that was renamed, so this many stay open. */
const MAX_OPEN = 100;

/** A writer with a backlog makes its next write within this time, even on a busy machine. */
const NEXT_WRITE_MS = 250;

const UNCONFIRMED =
  'A pino transport had not written its lines when the wait for it ended. Await its ready event ' +
  'before the test, or wait for its last line with eventually().';

const STILL_GROWING =
  'A check found no forbidden line, but this process was still adding to the watched file when ' +
  'the wait for it ended. Stop the writer before the check, or wait for its last line with eventually().';

/** mock-fs throws for a missing file whatever it is told. */
function statIfThere(fs: FileSystem, path: string): Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** The file behind the descriptor or path of a write. The write itself reports one that is wrong. */
function statOfWritten(file: unknown): Stats | undefined {
  try {
    return typeof file === 'number' ? realFs.fstatSync(file) : realFs.statSync(String(file));
  } catch {
    return undefined;
  }
}

class LogFile extends TextSource {
  override readonly recordsInContext = false;
  declare readonly options: FileOptions;
  /** The path is watched on the disk, and in each mock of it that has been seen. */
  readonly #fileSystems = new Set([realFs, memfsFiles() ?? realFs]);
  /** A call that erases the file has one of these as the last part of its path. */
  readonly #names: Set<string>;
  readonly #tails = new Set<Tail>();
  readonly #transports = new TransportLines();
  readonly #stopListening: Undo;
  #stopWatchingFolder?: Undo;
  #existed = false;
  #hasClosedRotatedFile = false;
  #isReading = false;
  #isTransportOverdue = false;

  constructor(
    private readonly path: string,
    options: FileOptions,
  ) {
    super(options);
    this.#names = new Set(path.split(sep));
    this.attempt(() => {
      this.#openNew();
      if (options.from !== 'start') for (const tail of this.#tails) tail.skipToEnd();
    });
    if (this.error) throw this.error;
    this.#watchFolder();
    this.#stopListening = undoAll([
      // The system reports a change too late for code that writes and erases in one synchronous run.
      aroundErasing(
        (file) => this.#mayBeThisFile(file),
        () => this.sync(),
        (it) => this.#afterErasing(it),
      ),
      onSpawn(() => this.sync()),
      onTransportWrite(this.#transports.noteWrite),
      countFileJobs(),
    ]);
  }

  get label(): string {
    return `the file ${escape(this.path)}`;
  }

  override gaps(): Gap[] {
    if (this.#existed || this.options.allowMissing) return super.gaps();
    const message = `The file ${escape(this.path)} never existed. Set allowMissing if that is to be expected, or await waitForLogs() if its writer is still opening it.`;
    return [...super.gaps(), gapOf('absent', () => message)];
  }

  protected override whyUnread(): string | undefined {
    if (this.#isTransportOverdue && this.#transports.isFlushing) return UNCONFIRMED;
    if (!this.#hasClosedRotatedFile) return undefined;
    return `The file was rotated over ${MAX_OPEN} times, and the oldest is no longer read. Delete old files, or watch for a shorter time.`;
  }

  override flushWriters(): Promise<unknown> {
    return this.#transports.flush();
  }

  /** A transport confirms its lines through the global timers, so under a fake clock it may never. */
  override hasUnconfirmedLines(): boolean {
    return this.#transports.isFlushing && !isAnyClockFake();
  }

  override blockOnWriters(isEnough: () => boolean): void {
    this.#transports.flushSync(isEnough);
  }

  override isStillWritten(): Promise<boolean> {
    return new Promise((resolve) => {
      const answer = (isWritten: boolean): void => {
        cancelTimer();
        stopListening();
        resolve(isWritten);
      };
      const cancelTimer = host.clock.after(NEXT_WRITE_MS, () => answer(false));
      const stopListening = onWrite((file) => {
        if (this.#tailOf(realFs, statOfWritten(file))) answer(true);
      });
    });
  }

  override afterWait(wasStillGrowing: boolean): void {
    super.afterWait(wasStillGrowing);
    this.#isTransportOverdue = this.hasUnconfirmedLines();
  }

  protected override doubtAfterWait(wasStillGrowing?: boolean): string | undefined {
    if (this.#transports.isFlushing && isAnyClockFake()) return HELD_BY_FAKE_CLOCK;
    return wasStillGrowing ? STILL_GROWING : super.doubtAfterWait();
  }

  override sync(): void {
    // A `parse` that writes a file leads back here.
    if (!this.isOpen || this.#isReading) return;
    this.#isReading = true;
    this.#watchFolder();
    this.attempt(() => this.#openNew());
    for (const tail of this.#tails) {
      if (!this.attempt(() => tail.drain())) this.attempt(() => tail.skipToEnd());
    }
    if (this.#tails.size > MAX_OPEN) this.attempt(() => this.#closeOldest());
    this.#isReading = false;
  }

  override reset(): void {
    super.reset();
    this.#hasClosedRotatedFile = false;
    this.#isTransportOverdue = false;
    this.#transports.forgetFlushes();
  }

  override endLine(options?: { evenCutJson: boolean }): void {
    for (const { reader } of this.#tails) reader.forget(options);
  }

  close(): void {
    this.isOpen = false;
    this.#stopWatchingFolder?.();
    this.#stopListening();
    for (const tail of this.#tails) tail.close();
    this.#tails.clear();
  }

  /** Judges a path by its last part alone, so that other files stay as cheap to write as they were. */
  #mayBeThisFile(file: unknown): boolean {
    return typeof file === 'number' || this.#names.has(basename(String(file)));
  }

  #afterErasing({ file, rewrite }: Erasure): void {
    const fs = mockFsFiles() ?? realFs;
    if (rewrite)
      this.attempt(() => this.#tailOf(fs, statIfThere(fs, String(file)))?.expectRewrite(rewrite));
    // Until a `writeFile` has written, the file is empty, and its old text would be forgotten.
    if (!rewrite || rewrite === 'written') this.sync();
  }

  /** Reads each change as it comes, since another process may erase it before a check. */
  #watchFolder(): void {
    try {
      this.#stopWatchingFolder ??= onFileChange(this.path, {
        onChange: () => this.sync(),
        onError: () => (this.#stopWatchingFolder = undefined),
      });
    } catch {
      // The folder may not exist yet. Each reading tries again.
    }
  }

  #tailOf(fs: FileSystem, file: Stats | undefined): Tail | undefined {
    return file && [...this.#tails].find((tail) => tail.fs === fs && tail.isFile(file));
  }

  /** Opens the file at the path, unless it is open or missing. */
  #openNew(): void {
    for (const fs of this.#fileSystems.add(mockFsFiles() ?? realFs)) {
      const stats = statIfThere(fs, this.path);
      if (!stats || this.#tailOf(fs, stats)) continue;
      if (!stats.isFile()) {
        const kind = stats.isDirectory() ? 'a directory' : 'a pipe or a device';
        return this.fail(`is ${kind}. Name a file, or use watchStream() on a stream.`);
      }
      this.#tails.add(new Tail(this, fs, this.path, stats));
      this.#names.add(basename(fs.realpathSync(this.path)));
      this.#existed = true;
    }
  }

  #closeOldest(): void {
    const tails = [...this.#tails];
    const deleted = tails.find((tail) => tail.isDeleted);
    const oldest = deleted ?? (tails[0] as Tail);
    this.#hasClosedRotatedFile ||= !deleted;
    this.#tails.delete(oldest);
    oldest.close();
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
  if (path === undefined) path = host.variable('LOG_PATH') || 'log/test.log';
  if (path instanceof URL) path = fileURLToPath(path);
  if (typeof path !== 'string' || !/^[^\0]+$/.test(path)) {
    throw new LogUsageError(`watchLogFile() takes a path, then options, but got ${kindOf(path)}.`);
  }
  const source = new LogFile(resolve(path), checked);
  return disposable({ source, filter: [] }, keepOpen(source));
}
