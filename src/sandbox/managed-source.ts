import type { LogUsageError } from '../errors.js';
import type { Gap } from '../records/gaps.js';
import { Source } from '../records/source.js';
import type { Store } from '../records/store.js';
import type { Undo } from '../util/patch.js';

/** One call that opened a source, such as `spyLogger(logger, options)`. */
export interface Registration<Options = unknown> {
  readonly options: Options;
  release(): void;
}

const registered = new Set<ManagedSource>();

let hasHadSource = false;

export const wasAnySourceOpened = (): boolean => hasHadSource;

/** The sources that a call opened and that are still open. A logger's children are not listed. */
export const openSources = (): ManagedSource[] => [...registered];

/** The sources whose records may still be on their way. */
export const delayedAmong = (sources: readonly ManagedSource[]): ManagedSource[] =>
  [...new Set(sources)].filter((source) => source.isOpen && source.isDelayed);

/** Brings the records up to date. Given some sources, it reads no file or stream but those. */
export function syncSources(only?: readonly ManagedSource[]): void {
  for (const source of registered)
    if (!only || !source.isText || only.includes(source)) source.sync();
}

/** A source, with what a sandbox needs to keep it open, reset it between tests and close it. */
export abstract class ManagedSource<Options = unknown> extends Source {
  declare parent?: ManagedSource<Options>;
  /** The store that had its records when it closed, so that its views stay readable. */
  lastStore?: Store;
  /** Why its records cannot be trusted, until the next test. */
  error?: LogUsageError;
  /** False if records arrive by I/O, and not in the async context of the code that logged. */
  readonly recordsInContext: boolean = true;
  #registrations: readonly Registration<Options>[] = [];

  /** What to suspect when a check finds that it recorded nothing. */
  abstract get hintWhenEmpty(): string;

  /** Stops recording, and undoes whatever recording needed. */
  abstract close(): void;

  /** Oldest first. */
  get registrations(): readonly Registration<Options>[] {
    return this.#registrations;
  }

  register(registration: Registration<Options>): void {
    this.#registrations = [...this.#registrations, registration];
    registered.add(this);
    hasHadSource = true;
  }

  unregister(registration: Registration<Options>): void {
    this.sync();
    this.#registrations = this.#registrations.filter((other) => other !== registration);
    if (this.#registrations.length === 0) registered.delete(this);
    this.afterRelease();
  }

  releaseAll(): void {
    for (const { release } of this.#registrations.toReversed()) release();
  }

  protected afterRelease(): void {
    if (this.#registrations.length === 0) this.close();
  }

  /** Records what is waiting to be read. Never throws. */
  sync(): void {}

  /** What it knows that it has not seen. */
  gaps(): Gap[] {
    const { error } = this;
    return error ? [{ cause: 'broken', toError: () => error }] : [];
  }

  /** Forgets the last test. */
  reset(): void {
    this.error = undefined;
  }

  /** Whether a writer still has something for it, besides the file operations of this process. */
  hasBusyWriter?(): boolean;

  /** Settles when the writers that work in other threads have written what they were given. */
  flushWriters?(): Promise<unknown>;

  /** Keeps what is written from now on out of the records so far. Cut JSON may be left to go on. */
  endLine?(options?: { evenCutJson: boolean }): void;

  /** Once it has closed, goes on seeing the calls of tests that have ended. */
  watchLateCalls?(mayLeavePatches: boolean): Undo | undefined;

  /** The source of a logger that a test passes in, if that logger is spied or is a child. */
  findSourceOf?(logger: object): ManagedSource | undefined;

  /** Lowers the real logger's threshold, and returns the function that puts it back. */
  lowerThreshold?(rank: number, name?: string): () => void;
}
