import { LogUsageError } from '../errors.js';
import { isLevelCondition } from '../matching/conditions.js';
import { bindLevels } from '../matching/known-levels.js';
import { both, holds } from '../matching/match.js';
import { boundsOf, type Plan, requireFallible } from '../matching/plan.js';
import { judge, type Verdict } from '../matching/verdict.js';
import type { LogRecord } from '../records/record.js';
import type { Source } from '../records/source.js';
import { pointAt, type Trace } from '../records/stack.js';
import { type Clears, type Entry, isCleared, lastSeq, type Store } from '../records/store.js';
import { explain } from '../report/explain.js';
import { failure, Finding } from '../report/failure.js';
import { sourcesOf, syncSources } from '../sandbox/open-sources.js';
import { outside, type Sandbox } from '../sandbox/sandbox.js';
import { covers, type Lens, sourcesIn, storeOf } from '../views/selection.js';
import { refuseEmptyPass, refuseLosses, refuseTwoMessages } from './misleading.js';

interface Outcome {
  readonly verdict: Verdict;
  readonly finding?: Finding;
}

/** A plan, tied to the records that it will be held against. */
export class Check {
  readonly #store: Store;
  readonly #clears: Clears;
  readonly #endedBefore: number;
  /** Only records after this one count. */
  #after: number;
  #inBlock = false;

  constructor(
    readonly lens: Lens,
    readonly plan: Plan,
    readonly sandbox: Sandbox,
    readonly trace: () => Trace,
  ) {
    this.#store = storeOf(lens, sandbox);
    this.#clears = this.#store.clears;
    this.#endedBefore = sandbox.ended.length;
    this.#after = lens.window?.from ?? 0;
    const sources = sourcesIn(lens, sandbox);
    if (plan.muted && lens.source?.written) {
      throw new LogUsageError('A file or stream is written already, so it cannot be muted.');
    }
    // Sources may yet be opened, and lines show their levels only as they come.
    if (sources.length > 0 && !sources.some((source) => source.written)) this.#bind(sources);
  }

  get store(): Store {
    return this.sandbox === outside ? storeOf(this.lens, outside) : this.#store;
  }

  /** Leaves out all that has been logged so far. */
  startBlock(): void {
    syncSources();
    this.#after = lastSeq();
    this.#inBlock = true;
  }

  sees = (entry: Entry): boolean => covers(this.lens, entry, this.#clears, this.#after);

  /** The verdict so far. A record that belongs to no sandbox can break it, but not make it hold. */
  peek(): Verdict {
    syncSources();
    const { entries, strays } = this.store;
    const seen = entries.filter(this.sees);
    const own = strays ? seen.filter((entry) => !strays.has(entry)) : seen;
    const withStrays = own.length < seen.length ? judge(this.plan, seen) : undefined;
    const verdict = judge(this.plan, own);
    return withStrays?.ok === false && (verdict.ok || withStrays.tooMany) ? withStrays : verdict;
  }

  /** Accounts for the selected records, and judges nothing. */
  cover(): void {
    for (const entry of this.store.entries) {
      if (this.sees(entry) && holds(this.plan.select, entry)) entry.accounted = true;
    }
  }

  /** The last word. Throws if the verdict could not be trusted. */
  conclude(note = ''): Outcome {
    const { plan, store } = this;
    let verdict: Verdict;
    let sources: Source[];
    try {
      syncSources();
      sources = this.#trustedSources();
      verdict = this.peek();
      const losses = store.losses.filter(
        (loss) => loss.seq > this.#after && !isCleared(loss, this.#clears),
      );
      refuseLosses(plan, verdict, losses, this.lens.source);
      refuseEmptyPass(plan, verdict, sources, store.entries, this.sees);
    } catch (error) {
      throw error instanceof LogUsageError ? pointAt(error, this.trace()) : error;
    }
    // Also on a failure, so that `failOn` does not report the same records again.
    for (const entry of verdict.matched) if (!store.strays?.has(entry)) entry.accounted = true;
    if (verdict.ok) return { verdict };
    const finding = new Finding(store, this.trace(), (listing) => {
      const told = explain({ plan, verdict, listing, excuse: this.#excuse });
      return {
        ...told,
        summary: told.summary + note,
        details: [...told.details, ...this.#hints(sources, verdict)],
      };
    });
    return { verdict, finding };
  }

  /** Concludes, and throws on a failure. */
  enforce(note?: string): LogRecord[] {
    const { verdict, finding } = this.conclude(note);
    if (finding) throw failure([finding], this.sandbox.settings);
    return verdict.matched.map((entry) => entry.record);
  }

  #bind(sources: readonly Source[]): void {
    const { select, sequences } = this.plan;
    bindLevels(select, sources);
    for (const { steps } of sequences) {
      for (const step of steps)
        if (step.some(isLevelCondition)) bindLevels(both(select, step), sources);
    }
    if (!sources.some((source) => source.written)) refuseTwoMessages(select);
  }

  #trustedSources(): Source[] {
    const { lens, sandbox } = this;
    requireFallible(this.plan);
    if (!lens.source && sandbox.ended.length === this.#endedBefore && !sourcesOf(sandbox).length) {
      throw new LogUsageError('This check has no source to look at. Call spyLogger(logger) first.');
    }
    const sources = sourcesIn(lens, sandbox);
    for (const source of sources) source.audit();
    this.#bind(sources);
    return sources;
  }

  readonly #excuse = (entry: Entry): string | undefined => {
    if (!entry.source.within(this.lens.source)) {
      return entry.source.written || entry.record.name
        ? `from ${entry.source.label}`
        : 'from another logger';
    }
    if (this.store.strays?.has(entry)) return 'from outside this sandbox';
    if (this.sees(entry)) return undefined;
    return isCleared(entry, this.#clears) || (!this.#inBlock && !this.lens.window)
      ? 'before clear()'
      : 'outside the block';
  };

  #hints(sources: readonly Source[], { selected }: Verdict): string[] {
    const { entries, strays } = this.store;
    if (selected.some((entry) => strays?.has(entry))) {
      return [
        '  Some of these belong to none of the concurrent sandboxes, and so count against each.',
      ];
    }
    if (
      boundsOf(this.plan).max === 0 ||
      entries.some((entry) => entry.source.within(this.lens.source))
    )
      return [];
    const hints = sources.map((source) => source.absence() ?? source.hint);
    const where = entries.length > 0 ? ' from this source' : '';
    return [`  Nothing was recorded${where}. ${[...new Set(hints)].join(' ')}`];
  }
}
