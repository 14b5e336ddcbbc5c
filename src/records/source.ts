import type { LogUsageError } from '../errors.js';
import type { Level } from './levels.js';
import type { Store } from './store.js';

/** Where records come from: a logger, one of its children, the process's warnings, a file. */
export abstract class Source {
  parent?: Source;
  isOpen = true;
  /** Where its records were when it ended. */
  lastStore?: Store;
  /** Why its records cannot be trusted, until the next test. */
  error?: LogUsageError;
  /** The levels it can log at, by `levelKey`. */
  levels: ReadonlyMap<string, Level> = new Map();
  /** Lines are written already: they cannot be muted, and their levels show only as they come. */
  readonly isText: boolean = false;
  /** Whether records arrive in the async context of the code that logged them. */
  readonly recordsInContext: boolean = true;

  abstract get label(): string;

  /** What to suspect when it recorded nothing. */
  abstract get hintWhenEmpty(): string;

  /** Stops recording, and undoes whatever recording needed. */
  abstract close(): void;

  get root(): Source {
    return this.parent?.root ?? this;
  }

  /** Whether this is `other` or descends from it. With no `other`, every source counts. */
  isWithin(other: Source | undefined): boolean {
    return !other || this === other || (this.parent?.isWithin(other) ?? false);
  }

  findLevel(key: string): Level | undefined {
    return this.levels.get(key);
  }

  /** Records what is waiting to be read. Never throws. */
  sync(): void {}

  /** Throws if records may have been missed. */
  assertComplete(): void {
    if (this.error) throw this.error;
  }

  /** Why finding nothing here proves nothing, if that is so. */
  whyAbsent(): string | undefined {
    return undefined;
  }

  /** Forgets the last test. */
  reset(): void {
    this.error = undefined;
  }

  /** Lowers the real logger's threshold, and returns the way back. */
  lowerThreshold?(rank: number, name?: string): () => void;
}
