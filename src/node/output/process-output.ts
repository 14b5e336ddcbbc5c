import { LogUsageError } from '../../core/errors.js';
import { findActivity } from '../../core/records/activity.js';
import { PushedLines } from '../../core/text/pushed-lines.js';
import type { OutputOptions } from '../../core/text/text-source.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { onTransportWrite } from '../files/pino-transports.js';
import { onSpawn, whyNoBinding } from '../runtime/binding.js';
import { listenToStandardOutput } from './standard-output.js';

const CHILD =
  'A child process shares this output, and what it writes cannot be seen. Pipe its output, and use watchStream().';
const TRANSPORT =
  'A pino transport writes from another thread, where it cannot be seen. Use watchOutput(logger).';

/** The descriptors of this process that a child gets, by its `stdio` option. */
function descriptorsIn(stdio: unknown): unknown[] {
  if (!Array.isArray(stdio)) return stdio === 'inherit' ? [1, 2] : [];
  return stdio.map((it, index) => (it === 'inherit' ? index : (it?.fd ?? it)));
}

/** This process's stdout and stderr. */
export class ProcessOutput extends PushedLines {
  override readonly label: string;
  readonly #undo: Undo;
  /** Set once another process or thread may have written, which passes no hook in this one. */
  #otherWriter: string | undefined;

  constructor(options: OutputOptions) {
    super(options);
    const lack = whyNoBinding();
    if (lack) {
      throw new LogUsageError(
        `watchOutput() cannot see what this process writes, because ${lack}. ` +
          'Use spyLogger(console), watchOutput(logger), or watchStream() on a child process.',
      );
    }
    const { only, passthrough } = options;
    this.label = only ? `the process's ${only}` : "the process's output";
    const isWatched = (fd: unknown): boolean =>
      ((fd === 1 && only !== 'stderr') || (fd === 2 && only !== 'stdout')) &&
      !this.isCalledByOtherTest;
    this.#undo = undoAll([
      listenToStandardOutput(({ fd, chunk }) => {
        const isQuiet = findActivity('logging')?.recorded.isHeldAtWatch === true;
        if (!isWatched(fd)) return isQuiet;
        this.take(chunk, String(fd));
        return isQuiet || passthrough === false;
      }),
      onSpawn((stdio) => {
        if (descriptorsIn(stdio).some(isWatched)) this.#otherWriter = CHILD;
      }),
      onTransportWrite(() => {
        if (!this.isCalledByOtherTest) this.#otherWriter = TRANSPORT;
      }),
    ]);
  }

  override reachedBy(logger: object): 'held back' | 'maybe' | 'no' {
    if (this.isCalledByOtherTest) return 'no';
    return logger === console ? 'held back' : 'maybe';
  }

  protected override whyUnread(): string | undefined {
    return this.#otherWriter;
  }

  override reset(): void {
    super.reset();
    this.#otherWriter = undefined;
  }

  override close(): void {
    this.#undo();
    super.close();
  }
}
