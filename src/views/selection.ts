import { types } from 'node:util';
import { LogUsageError } from '../errors.js';
import type { Pattern } from '../matching/match.js';
import { show } from '../records/print.js';
import type { Source } from '../records/source.js';
import { type Clears, type Entry, isCleared, type Store } from '../records/store.js';
import { isReference } from '../records/values.js';
import { isVisible, lastStoreOf, sourcesOf } from '../sandbox/open-sources.js';
import { current } from '../sandbox/ownership.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { spyOf } from '../spy/install.js';

/** The stretch of the log that one capture covers. */
export interface Window {
  from: number;
  to: number;
  /** Where its records are, once it has ended. */
  store?: Store;
  /** Of `setLevel`, which ends with the capture. */
  readonly undos: (() => void)[];
}

/** Which records a view or a check is about. */
export interface Lens {
  /** Every source, when there is none. */
  readonly source?: Source;
  readonly window?: Window;
  readonly filter: Pattern;
}

export const EVERYTHING: Lens = { filter: [] };

/** A spied logger, a `Logs`, or a `logStream()`. */
export type LogSource = object;

const lenses = new WeakMap<object, Lens>();

export function register<T extends object>(handle: T, lens: Lens): T {
  lenses.set(handle, lens);
  return handle;
}

export const registered = (handle: unknown): Lens | undefined => lenses.get(handle as object);

export function lensOf(handle: unknown): Lens {
  const known = registered(handle);
  if (known) return known;
  if (!isReference(handle) || Array.isArray(handle) || types.isRegExp(handle)) {
    throw new LogUsageError(`Expected a spied logger or a Logs, but got ${show(handle)}.`);
  }
  if (types.isPromise(handle)) throw new LogUsageError('This source is still a promise. Await it.');
  const source = spyOf(handle);
  if (source && isVisible(source, current())) return { source, filter: [] };
  throw new LogUsageError(
    'This logger is not spied, or no longer. Call spyLogger(logger) in this test, before it logs.',
  );
}

export function storeOf({ source, window }: Lens, sandbox?: Sandbox): Store {
  return window?.store ?? lastStoreOf(source) ?? (sandbox ?? current()).store;
}

export function sourcesIn({ source }: Lens, sandbox: Sandbox): Source[] {
  return source ? [source] : [...new Set([...sourcesOf(sandbox), ...sandbox.ended])];
}

/** Whether an entry is of the lens's source and stretch, and was not cleared. */
export function covers(
  { source, window }: Lens,
  entry: Entry,
  clears: Clears,
  after = window?.from ?? 0,
): boolean {
  if (entry.seq <= after || (window && entry.seq > window.to)) return false;
  return entry.source.within(source) && !(clears.size > 0 && isCleared(entry, clears));
}
