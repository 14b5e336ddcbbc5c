import { isNamed } from '../records/names.js';
import type { Instrumentation } from './instrumentation.js';
import type { LoggerSource } from './logger-source.js';

/** One `setLevel` or `atLevel`. With a name, it is for that logger and its descendants alone. */
interface Request {
  readonly rank: number;
  readonly name: string | undefined;
}

/** Keeps one real logger's threshold as low as the test has asked, on it or on an ancestor. */
export class Threshold {
  parent?: Threshold;
  #requests?: Set<Request>;
  #undo?: () => void;

  constructor(
    private readonly source: LoggerSource,
    private readonly instrumentation: Instrumentation,
  ) {}

  /** Whether the test has asked for a lower threshold, here or on an ancestor. */
  get isRequested(): boolean {
    return Boolean(this.#requests?.size) || (this.parent?.isRequested ?? false);
  }

  add(request: Request): void {
    (this.#requests ??= new Set()).add(request);
  }

  remove(request: Request): void {
    this.#requests?.delete(request);
  }

  removeAll(): void {
    this.#requests?.clear();
  }

  lower(): void {
    const { adapter, logger, isOpen } = this.source;
    if (this.#undo || !isOpen || !adapter.open) return;
    const rank = this.#lowestRankFor(this.source);
    const method = rank < Infinity && this.#lowestMethodFrom(rank);
    if (method)
      this.#undo = this.instrumentation.withRealLevelMethods(() => adapter.open?.(logger, method));
  }

  restore(): void {
    const undo = this.#undo;
    this.#undo = undefined;
    if (undo) this.instrumentation.withRealLevelMethods(undo);
  }

  #lowestRankFor(source: LoggerSource): number {
    const ranks = [...(this.#requests ?? [])]
      .filter(({ name }) => name === undefined || isNamed(source.name, name))
      .map(({ rank }) => rank);
    return Math.min(...ranks, this.parent ? this.parent.#lowestRankFor(source) : Infinity);
  }

  /** The methods of the `levels` option are left out, as the adapter does not know them. */
  #lowestMethodFrom(rank: number): string | undefined {
    const { methods, settings } = this.source;
    const [lowest] = [...methods]
      .filter(([method, level]) => level.rank >= rank && !settings.levels?.[method])
      .sort(([, a], [, b]) => a.rank - b.rank);
    return lowest?.[0];
  }
}

/** Runs `fn` with these loggers, parents first, at the levels that the program gave them. */
export function withOriginalLevels<T>(spies: readonly { threshold: Threshold }[], fn: () => T): T {
  for (const { threshold } of spies.toReversed()) threshold.restore();
  try {
    return fn();
  } finally {
    for (const { threshold } of spies) threshold.lower();
  }
}
