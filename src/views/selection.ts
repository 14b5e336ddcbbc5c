import { types } from 'node:util';
import { LogUsageError } from '../errors.js';
import { isLevelCondition } from '../matching/conditions.js';
import type { Pattern } from '../matching/match.js';
import { show } from '../printing/print.js';
import type { Source } from '../records/source.js';
import { type Clears, type Dropped, type Entry, isCleared, type Store } from '../records/store.js';
import { type ManagedSource, openSources } from '../sandbox/managed-source.js';
import { currentSandbox } from '../sandbox/ownership.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { isReference } from '../util/values.js';

/** The part of the log that one capture covers, by sequence number. */
export interface CaptureRange {
  from: number;
  to: number;
  /** Where its records are, once it has ended. */
  store?: Store;
  /** These undo the `setLevel` calls on the capture, when it ends. */
  readonly undos: (() => void)[];
}

/** Which records a view or a check is about. */
export interface Selection {
  /** Every source, when there is none. */
  readonly source?: ManagedSource;
  readonly range?: CaptureRange;
  readonly filter: Pattern;
}

export const EVERYTHING: Selection = { filter: [] };

/** A spied logger, a `Logs`, or a `logStream()`. */
export type LogSource = object;

const selections = new WeakMap<object, Selection>();

export function register<T extends object>(handle: T, selection: Selection): T {
  selections.set(handle, selection);
  return handle;
}

export const registered = (handle: unknown): Selection | undefined =>
  selections.get(handle as object);

export function selectionOf(handle: unknown): Selection {
  const known = registered(handle);
  if (known) return known;
  if (!isReference(handle) || Array.isArray(handle) || types.isRegExp(handle)) {
    throw new LogUsageError(`Expected a spied logger or a Logs, but got ${show(handle)}.`);
  }
  if (types.isPromise(handle)) throw new LogUsageError('This source is still a promise. Await it.');
  const source = openSources()
    .map((it) => it.findSourceOf?.(handle))
    .find(Boolean);
  if (source && currentSandbox().canSee(source)) return { source, filter: [] };
  throw new LogUsageError(
    'This logger is not spied, or no longer. Call spyLogger(logger) in this test, before it logs.',
  );
}

/** Where the records of a source that has closed can still be read. */
function lastStoreOf(source: ManagedSource | undefined): Store | undefined {
  if (!source || source.isOpen) return undefined;
  return source.lastStore ?? lastStoreOf(source.parent);
}

export function storeOf({ source, range }: Selection, sandbox?: Sandbox): Store {
  return range?.store ?? lastStoreOf(source) ?? (sandbox ?? currentSandbox()).store;
}

export function sourcesIn({ source }: Selection, sandbox: Sandbox): ManagedSource[] {
  return source ? [source] : [...new Set([...sandbox.visibleSources, ...sandbox.closedSources])];
}

/** Whether an entry is of the selection's source and range, and was not cleared. */
export function isSelected(
  { source, range }: Selection,
  entry: Entry,
  clears: Clears,
  after = range?.from ?? 0,
): boolean {
  if (entry.late?.isBlamed) return false;
  if (entry.seq <= after || (range && entry.seq > range.to)) return false;
  return entry.source.isWithin(source) && !(clears.size > 0 && isCleared(entry, clears));
}

/** The first of these missing records that is of this source, and at a level that is asked for. */
export function findSelectable(
  dropped: readonly Dropped[],
  pattern: Pattern,
  source: Source | undefined,
): Dropped | undefined {
  const levels = pattern.filter(isLevelCondition);
  return dropped.find(
    (it) => (!source || source.root === it.source.root) && levels.every((level) => level.test(it)),
  );
}
