import { LogUsageError } from '../../core/errors.js';
import { parseJson } from '../../core/formats/json.js';
import { writtenLevel } from '../../core/formats/level-names.js';
import { readWholeEntry } from '../../core/formats/read-entry.js';
import type { Family } from '../../core/loggers/adapter.js';
import { bunyan } from '../../core/loggers/bunyan.js';
import { adapterFor } from '../../core/loggers/families.js';
import { log4js } from '../../core/loggers/log4js.js';
import { pino } from '../../core/loggers/pino/calls.js';
import { winston } from '../../core/loggers/winston.js';
import { hasEscape } from '../../core/matching/colours.js';
import { checkOptions, kindOf } from '../../core/printing/arguments.js';
import { show, textOf } from '../../core/printing/print.js';
import { findActivity } from '../../core/records/activity.js';
import type { Level } from '../../core/records/levels.js';
import { keepOpen } from '../../core/sandbox/keep-open.js';
import { publish } from '../../core/sandbox/recorder.js';
import { tableOf } from '../../core/spy/method-levels.js';
import { type OutputOptions, STREAM_OPTIONS, TextSource } from '../../core/text/text-source.js';
import { isReference } from '../../core/util/values.js';
import { disposable, type DisposableLogs } from '../../core/views/logs.js';
import { tapBunyan } from './bunyan.js';
import { tapLog4js } from './log4js.js';
import { tapPino } from './pino.js';
import { ProcessOutput } from './process-output.js';
import type { OpenTap, Tap, Written } from './tap.js';
import { tapWinston } from './winston.js';

/** What a logger hands to its destinations. */
class LoggerOutput extends TextSource {
  readonly label = "the logger's output";
  readonly #tap: Tap;
  /** Set once a quiet call has gone to a logger that may queue it. */
  #hasQuietBacklog = false;

  constructor(
    private readonly logger: object,
    openTap: OpenTap<object>,
    options: OutputOptions,
  ) {
    super(options);
    for (const level of this.#levelsByMethod().values()) this.addLevel(level);
    this.#tap = openTap(logger, (written) => {
      if (this.isCalledByOtherTest || findActivity('reporting')) return false;
      this.attempt(() => this.#take(written));
      return options.passthrough === false || this.#isOfQuietCall();
    });
  }

  override get hintWhenEmpty(): string {
    return 'The code may use another logger, or this one may have a higher threshold.';
  }

  override reachedBy(writer: object): 'held back' | 'maybe' | 'no' {
    const family = adapterFor(writer);
    // A logger of any other family may be a wrapper around the watched one.
    if (!TAPS.has(family) || this.isCalledByOtherTest) return super.reachedBy(writer);
    if (family !== adapterFor(this.logger) || !this.#tap.covers(writer as never)) return 'no';
    this.#hasQuietBacklog = this.#tap.isBehind !== undefined;
    return 'held back';
  }

  override hasBusyWriter(): boolean {
    return this.isOpen && this.#tap.isBehind?.() === true;
  }

  protected override whyUnread(): string | undefined {
    if (!this.hasBusyWriter()) return undefined;
    return 'The logger has entries waiting for a busy transport. Wait with eventually(), or set passthrough: false.';
  }

  close(): void {
    this.#tap.undo();
    this.isOpen = false;
  }

  /** winston may write an entry after its call has returned. */
  #isOfQuietCall(): boolean {
    const call = findActivity('logging')?.recorded;
    return call ? call.isHeldAtWatch === true : this.#hasQuietBacklog;
  }

  #levelsByMethod(): ReadonlyMap<string, Level> {
    return tableOf(adapterFor(this.logger).levels(this.logger), undefined).byMethod;
  }

  #take({ text, method, messageKey }: Written): void {
    const draft = readWholeEntry(text, this.options.parse);
    // The logger knows the level, also where its format leaves it out.
    const level = this.#levelsByMethod().get(method) ?? writtenLevel(method) ?? draft.level;
    const own =
      messageKey === undefined || messageKey === 'msg'
        ? undefined
        : Object(parseJson(text))[messageKey];
    const message = own === undefined ? draft.message : textOf(own);
    this.addLevel(level);
    const hidesLevel = Number.isNaN(level.rank);
    const colouredLines = hasEscape(text) ? text.split('\n').filter(hasEscape) : undefined;
    publish(this, { ...draft, level, message, hidesLevel, colouredLines }, { owner: this.owner });
  }
}

const TAPS = new Map<Family<never>, OpenTap<never>>([
  [pino, tapPino],
  [winston, tapWinston],
  [bunyan, tapBunyan],
  [log4js, tapLog4js],
]);

function sourceFor(logger: unknown, options: OutputOptions): TextSource {
  const { only } = options;
  if (only !== undefined && (logger !== undefined || !['stdout', 'stderr'].includes(only))) {
    throw new LogUsageError(
      `only must be 'stdout' or 'stderr', and is for watchOutput() with no logger. It is ${show(only)}.`,
    );
  }
  if (logger === undefined) return new ProcessOutput(options);
  const openTap = isReference(logger) && TAPS.get(adapterFor(logger));
  if (openTap) return new LoggerOutput(logger, openTap as OpenTap<object>, options);
  throw new LogUsageError(
    `watchOutput() takes a logger of pino, winston, bunyan or log4js, but got ${kindOf(logger)}. ` +
      'For all that this process prints, call watchOutput() or watchOutput(undefined, options).',
  );
}

/**
 * What an existing logger really writes, or with none, what this process writes to stdout and stderr.
 * @example expectLogs(watchOutput(logger)).info.withFields({ password: '[Redacted]' });
 */
export function watchOutput(logger?: object, options?: OutputOptions): DisposableLogs {
  const shape = { ...STREAM_OPTIONS, passthrough: 'boolean', only: 'string' };
  const checked = checkOptions('watchOutput()', options, shape);
  const source = sourceFor(logger, checked);
  return disposable({ source, filter: [] }, keepOpen(source));
}
