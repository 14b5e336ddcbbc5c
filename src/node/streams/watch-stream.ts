import type { Readable, Writable } from 'node:stream';
import { LogUsageError } from '../../core/errors.js';
import { checkOptions, kindOf } from '../../core/printing/arguments.js';
import { show } from '../../core/printing/print.js';
import { keepOpen } from '../../core/sandbox/keep-open.js';
import { PushedLines } from '../../core/text/pushed-lines.js';
import { STREAM_OPTIONS, type StreamOptions } from '../../core/text/text-source.js';
import { hasMethods, isObject } from '../../core/util/values.js';
import { disposable, type DisposableLogs } from '../../core/views/logs.js';
import { register } from '../../core/views/selection.js';
import { getBuiltinModule } from '../../host/node-process.js';
import { PipeReader } from './pipe.js';

/** Whether a transform has taken text that it has yet to pass on. */
function holdsText(stream: Readable & { writableLength?: number }): boolean {
  if (stream.destroyed || !hasMethods(stream, '_transform')) return false;
  return Boolean(stream.writableLength || (stream.readableFlowing && stream.readableLength));
}

/** Lines from a stream that others may be piped into. */
class StreamLines extends PushedLines {
  readonly #upstream = new Set<Readable>();
  readonly onPipe = (stream: Readable): void => void this.#upstream.add(stream);

  override hasBusyWriter(): boolean {
    return [...this.#upstream].some(holdsText);
  }
}

class WatchedStream extends StreamLines {
  override readonly recordsInContext = false;
  #pipe?: PipeReader;

  constructor(
    private readonly stream: Readable,
    options: StreamOptions,
  ) {
    super(options);
  }

  start(): void {
    const { stream } = this;
    this.#pipe = new PipeReader(stream, this.take);
    this.#listen('on');
    stream.resume();
  }

  /** What comes through a pipe or a socket is another process's. */
  override reachedBy(logger: object): 'held back' | 'maybe' | 'no' {
    return '_handle' in this.stream ? 'no' : super.reachedBy(logger);
  }

  override hasBusyWriter(): boolean {
    return super.hasBusyWriter() || holdsText(this.stream);
  }

  protected override whyUnread(): string | undefined {
    const { readableFlowing, readableLength } = this.stream;
    if (!this.isOpen || readableFlowing !== false || !readableLength) return undefined;
    return 'The stream is paused, and has text that nothing has read. Resume it before the check.';
  }

  override sync(): void {
    const { stream } = this;
    if (!this.isOpen) return;
    this.#pipe?.pull(() => {
      // Reading hands what is buffered to every listener, a tick early.
      while (this.isOpen && stream.readableFlowing && stream.readableLength > 0 && stream.read());
    });
    if (stream.errored) this.failed(stream.errored);
    super.sync();
  }

  /** The stream goes on flowing, so that a child process never blocks on a full pipe. */
  override close(): void {
    this.#listen('off');
    this.#pipe?.stop();
    super.close();
  }

  #listen(method: 'on' | 'off'): void {
    this.stream[method]('pipe', this.onPipe);
    if (this.#pipe) this.stream[method]('data', this.#pipe.onData);
    this.stream[method]('end', this.end)[method]('error', this.failed);
  }
}

/**
 * What a readable stream gives from now on.
 * @example await expectLogs(watchStream(child.stdout)).with('listening').eventually();
 */
export function watchStream(
  readable: NodeJS.ReadableStream,
  options?: StreamOptions,
): DisposableLogs {
  const checked = checkOptions('watchStream()', options, STREAM_OPTIONS);
  if ([process.stdout, process.stderr].includes(readable as never)) {
    throw new LogUsageError(
      "This process's own output cannot be read as a stream. Use watchOutput().",
    );
  }
  if (!isObject(readable) || !hasMethods(readable, 'on', 'read', 'resume')) {
    throw new LogUsageError(
      `watchStream() needs a readable Node stream, but got ${kindOf(readable)}. ` +
        "A child process has one only with stdio: 'pipe'.",
    );
  }
  const stream = readable as unknown as Readable;
  if (stream.readableEnded || stream.destroyed) {
    const how = stream.errored ? `failed with ${show(stream.errored)}` : 'ended';
    throw new LogUsageError(`This stream has ${how}, so it has nothing to give. Watch it earlier.`);
  }
  const source = new WatchedStream(stream, checked);
  const release = keepOpen(source);
  source.start();
  return disposable({ source, filter: [] }, release);
}

/**
 * A destination for a logger, and a source of what was really written to it.
 * @example const stream = logStream(); pino(stream).info('hi'); assertLogged(stream, 'info', 'hi');
 */
export function logStream(options?: StreamOptions): Writable {
  const checked = checkOptions('logStream()', options, STREAM_OPTIONS);
  const source = new StreamLines(checked);
  keepOpen(source);
  const stream = new (getBuiltinModule('node:stream').Writable)({
    decodeStrings: false,
    write(chunk, _, done) {
      source.take(chunk);
      done();
    },
    final(done) {
      source.end();
      done();
    },
  });
  stream.on('pipe', source.onPipe).on('error', source.failed);
  return register(stream, { source, filter: [] });
}
