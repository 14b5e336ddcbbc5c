import type { Phase } from '../records/record.js';
import type { Source } from '../records/source.js';
import { type Entry, lastSeq, Store } from '../records/store.js';
import type { FailedCheck } from '../report/failure.js';
import { BUILT_IN, type Settings } from './options.js';

/** Something declared that has yet to be settled. Misuse is thrown. */
export interface Pending {
  settle(): FailedCheck | undefined;
}

/** `context` is the kind that `withLogSandbox` opens: its async context tells it apart. */
export type Kind = 'outside' | 'test' | 'manual' | 'context';

/** A stretch of a run, with all that was logged, declared and opened in it. */
export class Sandbox {
  readonly children = new Set<Sandbox>();
  readonly openedAt = lastSeq();
  store = new Store();
  settings: Settings;
  /** It ran beside a sibling, so arriving while it is open does not make a record its own. */
  overlapped = false;
  /** The one open child, unless it has run beside another. */
  onlyChild?: Sandbox;
  closed = false;
  title?: string;
  ownPhase?: Phase;
  /** What went wrong while recording, where nothing may throw. */
  trouble?: unknown;

  readonly pending = new Set<Pending>();
  /** Each hears of every new record, and mutes it by returning true. */
  readonly listeners = new Set<(entry: Entry) => boolean | void>();
  /** Optional checks, which go on covering records after the test's body. */
  readonly allowances = new Set<() => void>();
  readonly cleanups = new Set<() => void>();
  /** The sources that ended while it was open. */
  readonly ended: Source[] = [];

  constructor(
    readonly kind: Kind,
    readonly parent?: Sandbox,
    readonly own: Partial<Settings> = {},
  ) {
    this.settings = { ...(parent?.settings ?? BUILT_IN), ...own };
  }

  get phase(): Phase {
    return this.ownPhase ?? this.parent?.phase ?? 'call';
  }

  get testTitle(): string | undefined {
    return this.title ?? this.parent?.testTitle;
  }

  /** This one and those around it, short of the outside, which keeps nothing of a sandbox. */
  get lineage(): Sandbox[] {
    return this.parent?.parent ? [this, ...this.parent.lineage] : [this];
  }

  get descendants(): Sandbox[] {
    return [...this.children].flatMap((child) => [child, ...child.descendants]);
  }

  within(other: Sandbox): boolean {
    return this === other || (this.parent?.within(other) ?? false);
  }
}

/** Where records and sources go when no sandbox is open. Its own options are the defaults. */
export const outside = new Sandbox('outside');
