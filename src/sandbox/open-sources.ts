import type { Source } from '../records/source.js';
import { type RecordFilter, Store } from '../records/store.js';
import { BUILT_IN, withEnvironment } from './options.js';
import { current, descend, inContext } from './ownership.js';
import { outside, type Sandbox } from './sandbox.js';

/** One reason for a source to stay open. It closes when its last hold goes. */
export interface Hold<Options = unknown> {
  readonly sandbox: Sandbox;
  readonly options: Options;
  release(): void;
}

const holds = new Map<Source, Hold[]>();

export const heldSources = (): Source[] => [...holds.keys()];

export function holdsOf<Options>(source: Source): readonly Hold<Options>[] {
  return (holds.get(source) ?? []) as Hold<Options>[];
}

/** Works out the defaults again, and passes any change down. */
export function refreshSettings(sandbox = outside): void {
  const merged = { ...(sandbox.parent?.settings ?? BUILT_IN), ...sandbox.own };
  sandbox.settings = sandbox.parent ? merged : withEnvironment(merged, heldSources());
  for (const child of sandbox.children) refreshSettings(child);
}

/** Keeps a source open until the current sandbox closes. `released` may close it. */
export function hold<Options>(
  source: Source,
  options: Options,
  released = (): void => void (holds.has(source) || source.close()),
): Hold<Options> {
  const sandbox = current();
  const release = (): void => {
    if (!sandbox.cleanups.delete(release)) return;
    const rest = holdsOf(source).filter((other) => other !== made);
    source.sync();
    if (rest.length > 0) holds.set(source, rest);
    else holds.delete(source);
    released();
    if (!source.isOpen) retire(source, sandbox);
  };
  const made = { sandbox, options, release };
  holds.set(source, [...holdsOf(source), made]);
  sandbox.cleanups.add(release);
  try {
    // After the hold, so that the environment may name a level of this source.
    if (sandbox === outside) refreshSettings();
  } catch (error) {
    release();
    throw error;
  }
  return made;
}

function retire(source: Source, home: Sandbox): void {
  const here = descend(inContext());
  source.lastStore = (home === outside ? here : home).store;
  for (const sandbox of new Set([...here.lineage, ...home.lineage])) {
    if (sandbox !== outside) sandbox.ended.push(source);
  }
  // A runner empties the outside by itself, once failOn has seen it.
  if (home === outside && !outside.ownPhase) keepOutside((item) => item.source.isOpen);
}

/** Drops the rest. The old store stays whole for the views that still show it. */
export function keepOutside(keep: RecordFilter): void {
  outside.store = new Store().copyFrom(outside.store, keep);
}

/** Where the records of a source that has ended can still be read. */
export function lastStoreOf(source: Source | undefined): Store | undefined {
  if (!source || source.isOpen) return undefined;
  return source.lastStore ?? lastStoreOf(source.parent);
}

/** Whether a source will outlast the sandbox: one that a concurrent test holds may not. */
export function isVisible(source: Source | undefined, sandbox: Sandbox): boolean {
  if (!source?.isOpen) return false;
  const related = ({ sandbox: home }: Hold): boolean =>
    sandbox.within(home) || home.within(sandbox);
  return holdsOf(source).some(related) || isVisible(source.parent, sandbox);
}

export function sourcesOf(sandbox: Sandbox): Source[] {
  return heldSources().filter((source) => isVisible(source, sandbox));
}

export function syncSources(): void {
  for (const source of holds.keys()) source.sync();
}
