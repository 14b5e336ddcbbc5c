import { LogUsageError } from '../errors.js';
import { isCleared, type RecordFilter, type Store } from '../records/store.js';
import { applyAllow, findUnaccounted } from './fail-on.js';
import {
  heldSources,
  keepOutside,
  refreshSettings,
  sourcesOf,
  syncSources,
} from './open-sources.js';
import type { Settings } from './options.js';
import { context } from './ownership.js';
import { type Kind, outside, Sandbox } from './sandbox.js';

let contexts = 0;

/** Whether it is a whole test, and not a part of one or one of several at once. */
function standsAlone({ kind, parent, overlapped }: Sandbox): boolean {
  const inTest = parent!.lineage.some((around) => around.kind === 'test');
  return !overlapped && (parent === outside || (kind === 'test' && !inTest));
}

export function open(kind: Kind, parent: Sandbox, own: Partial<Settings>): Sandbox {
  if (parent === outside) refreshSettings();
  syncSources();
  const sandbox = new Sandbox(kind, parent, own);
  parent.children.add(sandbox);
  if (parent.children.size > 1) for (const child of parent.children) child.overlapped = true;
  parent.onlyChild = sandbox.overlapped ? undefined : sandbox;
  if (kind === 'context') contexts++;
  if (standsAlone(sandbox)) startOver(sandbox);
  return sandbox;
}

function startOver(sandbox: Sandbox): void {
  if (sandbox.settings.manualClear) carryIn(sandbox);
  else for (const source of heldSources()) source.reset();
}

/** What `manualClear` carries from test to test. */
function lasting({ clears }: Store): RecordFilter {
  return (item) => item.source.isOpen && !isCleared(item, clears);
}

function carryIn({ store }: Sandbox): void {
  store.copyFrom(outside.store, lasting(store));
}

export function configure(sandbox: Sandbox, settings: Partial<Settings>): void {
  Object.assign(sandbox.own, settings);
  refreshSettings(sandbox);
  if (settings.manualClear && sandbox !== outside) carryIn(sandbox);
}

/** A nested sandbox leaves an inherited `failOn` to its test, whose checks may yet match. */
function enforcesFailOn({ kind, parent, own }: Sandbox): boolean {
  return kind === 'test' || parent === outside || 'failOn' in own;
}

/** Runs what is pending, and returns all that went wrong. */
export function settle(sandbox: Sandbox, { audit = true } = {}): unknown[] {
  const problems: unknown[] = [];
  const attempt = (step: () => unknown): void => {
    try {
      const failed = step();
      if (failed) problems.push(failed);
    } catch (error) {
      if (!problems.includes(error)) problems.push(error);
    }
  };
  syncSources();
  for (const child of sandbox.children) {
    if (child.kind !== 'context') continue;
    problems.push(new LogUsageError('A withLogSandbox() call is still running. Await it.'));
  }
  for (const pending of sandbox.pending) attempt(() => pending.settle());
  if (sandbox.trouble) problems.push(sandbox.trouble);

  const { store, settings, openedAt } = sandbox;
  if (!settings.failOn) return problems;
  for (const allowance of sandbox.allowances) if (!audit) attempt(allowance);
  attempt(() => applyAllow(store, settings));
  if (!enforcesFailOn(sandbox)) return problems;
  if (audit) for (const source of sourcesOf(sandbox)) attempt(() => source.assertComplete());
  attempt(() => findUnaccounted(store, settings, openedAt));
  return problems;
}

/** Settles it together with any hand-made sandbox that was left open inside it. */
export function settleAll(sandbox: Sandbox, options?: { audit: boolean }): unknown[] {
  const forgotten = [...sandbox.children].filter((child) => child.kind === 'manual');
  return [...forgotten.flatMap((child) => settleAll(child)), ...settle(sandbox, options)];
}

export function accountFor({ entries, unowned }: Store): void {
  for (const entry of entries) if (!unowned?.has(entry)) entry.accounted = true;
}

/** Restores everything, and checks nothing. */
export function end(sandbox: Sandbox): void {
  if (sandbox.closed) return;
  const { store, cleanups, settings } = sandbox;
  for (const child of sandbox.children) end(child);
  syncSources();
  // Newest first. A clean-up may add another.
  while (cleanups.size > 0) {
    for (const cleanup of [...cleanups].reverse()) {
      cleanup();
      cleanups.delete(cleanup);
    }
  }
  if (enforcesFailOn(sandbox)) accountFor(store);
  sandbox.closed = true;
  sandbox.pending.clear();
  sandbox.parent!.children.delete(sandbox);
  sandbox.parent!.onlyChild = undefined;
  if (sandbox.kind === 'context' && --contexts === 0) context.disable();

  if (settings.manualClear && (sandbox.parent === outside || sandbox.kind === 'test')) {
    keepOutside(lasting(store));
    outside.store.copyFrom(store, lasting(store));
  } else if (standsAlone(sandbox) || outside.children.size === 0) {
    for (const source of heldSources()) source.reset();
    if (sandbox.kind === 'test') keepOutside(() => false);
  }
}
