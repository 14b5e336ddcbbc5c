import type { ManagedSource } from './managed-source.js';

/** One call that opened a source, such as `spyLogger(logger, options)`. */
interface Opening {
  readonly options: unknown;
  release(): void;
}

/** Each list is oldest first, and never empty. */
const openings = new Map<ManagedSource, readonly Opening[]>();

/** The open sources that are no file or stream, and so are cheap to bring up to date. */
const nonTextSources = new Set<ManagedSource>();

let hasHadSource = false;

export const wasAnySourceOpened = (): boolean => hasHadSource;

/** The sources that a call opened and that are still open. A logger's children are not listed. */
export const openSources = (): ManagedSource[] => [...openings.keys()];

/** The calls that keep a source open. A logger may be given to `spyLogger` several times. */
export const openingsOf = (source: ManagedSource): readonly Opening[] => openings.get(source) ?? [];

export function addOpening(source: ManagedSource, opening: Opening): void {
  openings.set(source, [...openingsOf(source), opening]);
  if (!source.isText) nonTextSources.add(source);
  hasHadSource = true;
}

export function removeOpening(source: ManagedSource, opening: Opening): void {
  source.sync();
  const others = openingsOf(source).filter((other) => other !== opening);
  if (others.length > 0) openings.set(source, others);
  else openings.delete(source);
  if (others.length === 0) nonTextSources.delete(source);
  source.afterRelease(others.length === 0);
}

export function releaseAll(source: ManagedSource): void {
  for (const { release } of openingsOf(source).toReversed()) release();
}

/** Brings the records up to date. Given some sources, it reads no file or stream but those. */
export function syncSources(only?: readonly ManagedSource[]): void {
  for (const source of only ? nonTextSources : openings.keys()) source.sync();
  for (const source of new Set(only)) {
    // A logger's child has no opening, and its parent may have stopped watching it.
    const isOpen = source.parent ? source.isOpen : openings.has(source);
    if (isOpen && !nonTextSources.has(source)) source.sync();
  }
}

/** Lets each spy notice the methods that were replaced or put back. It reads no file or stream. */
export function syncSpies(): void {
  syncSources([]);
}
