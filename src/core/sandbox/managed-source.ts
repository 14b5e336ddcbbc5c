import type { LogUsageError } from '../errors.js';
import type { Gap } from '../records/gaps.js';
import type { Level } from '../records/levels.js';
import { NO_LEVELS, type Source } from '../records/source.js';
import type { Undo } from '../util/patch.js';

/** The base of every source. It adds what a sandbox needs to reset a source and to close it. */
export abstract class ManagedSource implements Source {
  parent?: ManagedSource;
  isOpen = true;
  levels: ReadonlyMap<string, Level> = NO_LEVELS;
  readonly isText: boolean = false;
  readonly isDelayed: boolean = false;
  /** Why its records cannot be trusted, until the next test. */
  error?: LogUsageError;
  /** False if records arrive by I/O, and not in the async context of the code that logged. */
  readonly recordsInContext: boolean = true;

  abstract get label(): string;

  /** What to suspect when a check finds that it recorded nothing. */
  abstract get hintWhenEmpty(): string;

  /** Stops recording, and undoes whatever recording needed. */
  abstract close(): void;

  get subject(): object {
    return this;
  }

  get root(): Source {
    return this.parent?.root ?? this;
  }

  isWithin(other: Source | undefined): boolean {
    return !other || this === other || (this.parent?.isWithin(other) ?? false);
  }

  findLevel(key: string): Level | undefined {
    return this.levels.get(key);
  }

  /** One of the calls that opened it has been released. */
  afterRelease(wasLast: boolean): void {
    if (wasLast) this.close();
  }

  /** Records what is waiting to be read. Never throws. */
  sync(): void {}

  /** What it knows that it has not seen. */
  gaps(): Gap[] {
    const { error } = this;
    return error ? [{ cause: 'broken', toError: () => error }] : [];
  }

  /** The notices for what may have hidden a record from it, although a right test could look the same. */
  doubts(): string[] {
    return [];
  }

  /** Forgets the last test. */
  reset(): void {
    this.error = undefined;
  }
}

/** A source whose records arrive some time after the calls that caused them. */
export abstract class DelayedSource extends ManagedSource {
  override readonly isDelayed = true;
  #doubt?: string;

  /** Whether a writer still has something for it, besides the file operations of this process. */
  hasBusyWriter(): boolean {
    return false;
  }

  /** Settles when the writers that work in other threads have written what they were given. */
  flushWriters?(): Promise<unknown>;

  /** True while such a writer is known to hold lines, which makes a longer wait worthwhile. */
  hasUnconfirmedLines(): boolean {
    return false;
  }

  /** For a check that cannot wait: blocks until those writers are done, or `isEnough` says so. */
  blockOnWriters?(isEnough: () => boolean): void;

  /** Resolves to true if this process adds to it in the next moments. */
  isStillWritten?(): Promise<boolean>;

  /**
   * Whether a logger's output comes here. 'held back' promises that all of it does, and that none
   * goes further during a call that `isHeldAtWatch`.
   */
  reachedBy?(logger: object): 'held back' | 'maybe' | 'no';

  /** A wait for its writers is over. */
  afterWait(wasStillGrowing: boolean): void {
    this.#doubt = this.doubtAfterWait?.(wasStillGrowing);
  }

  /** The notice for a wait that ends now, if a line may still be on its way. */
  protected doubtAfterWait?(wasStillGrowing: boolean): string | undefined;

  override doubts(): string[] {
    return this.#doubt ? [this.#doubt] : [];
  }

  override reset(): void {
    super.reset();
    this.#doubt = undefined;
  }

  /** Keeps what is written from now on out of the records so far. Cut JSON may be left to go on. */
  endLine?(options?: { evenCutJson: boolean }): void;
}

/** What the sandbox and the views may ask of a spied logger. `Spy` implements it. */
export interface SpySource extends ManagedSource {
  readonly isSpy: true;

  /** The source of a logger that a test passes in, if that logger is spied or is a child. */
  findSourceOf(logger: object): SpySource | undefined;

  /** Lowers the real logger's threshold, and returns the function that puts it back. */
  lowerThreshold(rank: number, name?: string): Undo;

  /** Once it has closed, goes on seeing the calls of tests that have ended. */
  watchLateCalls(mayLeavePatches: boolean): Undo | undefined;

  /** Called just before a mock tool replaces a method of any object. */
  beforeMock(object: object, key: PropertyKey): void;
}

/** The sources whose records may still be on their way. */
export const delayedAmong = (sources: readonly ManagedSource[]): DelayedSource[] =>
  [...new Set(sources)].filter((it) => it instanceof DelayedSource).filter((it) => it.isOpen);

export const spiesAmong = (sources: readonly Source[]): SpySource[] =>
  sources.filter((it): it is SpySource => 'isSpy' in it);
