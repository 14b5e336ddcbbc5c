import type { Phase } from '../records/record.js';
import {
  type Entry,
  isCleared,
  isInTime,
  lastSeq,
  type RecordFilter,
  Store,
} from '../records/store.js';
import type { TestId } from '../records/test-id.js';
import { withEnvironment } from './environment.js';
import { markAsJudged } from './fail-on.js';
import type { ManagedSource } from './managed-source.js';
import { openSources, syncSources } from './open-sources.js';
import type { Pending } from './pending.js';
import { BUILT_IN, mergeSettings, type Settings } from './settings.js';

/** A runner opens a `test`, `createLogSandbox` a `manual` one, and `withLogSandbox` a `block`. */
export type Kind = 'outside' | 'test' | 'manual' | 'block';

/** A part of a run, usually one test, with all that was logged, declared and opened in it. */
export class Sandbox {
  /** Where records and sources go when no sandbox is open. Its own options are the defaults. */
  static readonly outside = new Sandbox('outside', undefined, {});

  readonly openedAt = lastSeq();
  readonly pending = new Set<Pending>();
  /** Each listener gets every new record, and mutes the call by returning true. */
  readonly listeners = new Set<(entry: Entry) => boolean | void>();
  /** Each accounts for the records that an `optional()` check selects, also during teardown. */
  readonly optionalChecks = new Set<() => void>();

  /** While the sandbox waits for writers, the `seq` of the last record from before the wait. */
  endedAt = Infinity;

  readonly #children = new Set<Sandbox>();
  readonly #cleanups = new Set<() => void>();
  /** How often each source was opened in it, and not yet released. */
  readonly #openedSources = new Map<ManagedSource, number>();
  readonly #closedSources: ManagedSource[] = [];
  #ownSettings: Partial<Settings>;
  #settings: Settings;
  #store = new Store();
  #phase?: Phase;
  #onlyChild?: Sandbox;
  #isConcurrent = false;
  #isClosed = false;
  #outputError?: unknown;
  #settingsListener?: (settings: Settings) => void;

  private constructor(
    readonly kind: Kind,
    readonly parent: Sandbox | undefined,
    settings: Partial<Settings>,
    /** The title of the test that it is, or is a part of. */
    readonly title?: string,
    readonly testId?: TestId,
  ) {
    this.#ownSettings = { ...settings };
    this.#settings = mergeSettings(parent?.settings ?? BUILT_IN, settings);
  }

  get store(): Store {
    return this.#store;
  }

  get settings(): Settings {
    return this.#settings;
  }

  get phase(): Phase {
    return this.#phase ?? this.parent?.phase ?? 'call';
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /**
   * True once it has run beside a sibling. A record that comes while it is open may be the
   * sibling's.
   */
  get isConcurrent(): boolean {
    return this.#isConcurrent;
  }

  get children(): ReadonlySet<Sandbox> {
    return this.#children;
  }

  /** The one open child, unless that child is concurrent. */
  get onlyChild(): Sandbox | undefined {
    return this.#onlyChild;
  }

  get descendants(): Sandbox[] {
    return [...this.#children].flatMap((child) => [child, ...child.descendants]);
  }

  /**
   * This sandbox and those around it. That excludes the outside, which gets none of their records.
   */
  get lineage(): Sandbox[] {
    return this.parent?.parent ? [this, ...this.parent.lineage] : [this];
  }

  /** The sources that closed while it was open. A check on every source still covers them. */
  get closedSources(): readonly ManagedSource[] {
    return this.#closedSources;
  }

  /** The open sources that a check here can rely on, which a concurrent sibling's are not. */
  get visibleSources(): ManagedSource[] {
    return openSources().filter((source) => this.canSee(source));
  }

  /** A nested sandbox leaves an inherited `failOn` to its test, whose checks may yet match. */
  get enforcesFailOn(): boolean {
    return this.kind === 'test' || this.parent === outside || 'failOn' in this.#ownSettings;
  }

  /** The first failure to write `live` or `file` output, which a log call must not throw. */
  get outputError(): unknown {
    return this.#outputError;
  }

  /** False for a call that was made only while it waited for writers. */
  readonly isInTime: RecordFilter = (item) => isInTime(item, this.endedAt);

  isWithin(other: Sandbox): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  canSee(source: ManagedSource | undefined): boolean {
    if (!source?.isOpen) return false;
    const related = [outside, ...this.lineage, ...this.descendants];
    return related.some((it) => it.#openedSources.has(source)) || this.canSee(source.parent);
  }

  openChild(
    kind: Kind,
    settings: Partial<Settings>,
    title = this.title,
    testId = this.testId,
  ): Sandbox {
    if (this === outside) this.configure({});
    syncSources();
    const child = new Sandbox(kind, this, settings, title, testId);
    this.#children.add(child);
    if (this.#children.size > 1) for (const it of this.#children) it.#isConcurrent = true;
    this.#onlyChild = child.#isConcurrent ? undefined : child;
    if (child.#isSerialTest) {
      if (child.settings.manualClear) child.#carryInRecords();
      else resetSources();
    }
    return child;
  }

  /** Adds to its own options, and reads the environment again if it is the outside. */
  configure(settings: Partial<Settings>): void {
    this.#ownSettings = mergeSettings(this.#ownSettings, settings);
    const merged = mergeSettings(this.parent?.settings ?? BUILT_IN, this.#ownSettings);
    this.#settings = this.parent ? merged : withEnvironment(merged, openSources());
    this.#settingsListener?.(this.#settings);
    for (const child of this.#children) child.configure({});
    if (settings.manualClear && this.parent) this.#carryInRecords();
  }

  /**
   * Calls `listener` with the settings, now and whenever they change. It replaces the last
   * listener.
   */
  onConfigure(listener: ((settings: Settings) => void) | undefined): void {
    this.#settingsListener = listener;
    listener?.(this.#settings);
  }

  enterPhase(phase: Phase): void {
    syncSources();
    this.#phase = phase;
  }

  /** Stores a record, and returns whether a check mutes it. */
  add(entry: Entry): boolean {
    const { level, maxRecords } = this.#settings;
    if (!(level && entry.level.rank < level.rank)) this.#store.add(entry, maxRecords);
    else if (!entry.late?.isBlamed) this.#store.drop(entry, 'level');
    let muted = false;
    if (this.listeners.size === 0) return muted;
    for (const listener of this.listeners) muted = listener(entry) || muted;
    return muted;
  }

  /** Keeps only the records that pass the filter. Views of the old store still show all of them. */
  keepRecords(filter: RecordFilter): void {
    this.#store = new Store().copyFrom(this.#store, filter);
  }

  /**
   * Like `keepRecords`, but does nothing under a runner, whose `failOn` has yet to see the records.
   */
  keepRecordsIfNoRunner(filter: RecordFilter): void {
    if (!this.#phase) this.keepRecords(filter);
  }

  noteOutputError(error: unknown): void {
    this.#outputError ??= error;
  }

  forgetOutputError(): void {
    this.#outputError = undefined;
  }

  noteOpened(source: ManagedSource): void {
    this.#openedSources.set(source, (this.#openedSources.get(source) ?? 0) + 1);
  }

  noteReleased(source: ManagedSource): void {
    const count = this.#openedSources.get(source) ?? 0;
    if (count > 1) this.#openedSources.set(source, count - 1);
    else this.#openedSources.delete(source);
  }

  noteClosed(source: ManagedSource): void {
    if (this.parent) this.#closedSources.push(source);
  }

  /** Runs `cleanup` once: when the sandbox closes, or earlier through the returned function. */
  onClose(cleanup: () => void): () => void {
    const once = (): void => {
      if (this.#cleanups.delete(once)) cleanup();
    };
    this.#cleanups.add(once);
    return once;
  }

  /** Restores everything, and checks nothing. */
  close(): void {
    const { parent } = this;
    if (!parent || this.#isClosed) return;
    for (const child of this.#children) child.close();
    syncSources();
    // Newest first, and again if a clean-up adds another.
    while (this.#cleanups.size > 0) for (const cleanup of [...this.#cleanups].reverse()) cleanup();
    if (this.enforcesFailOn) markAsJudged(this.#store, this.isInTime);
    this.#isClosed = true;
    this.pending.clear();
    parent.#children.delete(this);
    parent.#onlyChild = undefined;

    if (this.#settings.manualClear && (parent === outside || this.kind === 'test')) {
      outside.keepRecords(this.#isCarried);
      outside.store.copyFrom(this.#store, this.#isCarried);
    } else if (this.#isSerialTest || outside.#children.size === 0) {
      resetSources();
      if (this.kind === 'test') outside.keepRecords(() => false);
    }
  }

  /** Whether it is a whole test, and not a part of one or one of several at once. */
  get #isSerialTest(): boolean {
    if (this.#isConcurrent) return false;
    const inTest = this.parent?.lineage.some((around) => around.kind === 'test');
    return this.parent === outside || (this.kind === 'test' && !inTest);
  }

  /** Whether `manualClear` carries a record from test to test. */
  readonly #isCarried: RecordFilter = (item) =>
    item.source.isOpen && !isCleared(item, this.#store.clears);

  #carryInRecords(): void {
    this.#store.copyFrom(outside.store, this.#isCarried);
  }
}

export const { outside } = Sandbox;

function resetSources(): void {
  for (const source of openSources()) source.reset();
}
