import { isReference } from '../records/values.js';
import { openSources } from '../sandbox/managed-source.js';
import { runningSandbox } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import { type Hooks, Spy } from './spy.js';

const spies = new WeakMap<object, Spy>();

export function existingSpy(logger: unknown): Spy | undefined {
  const spy = spies.get(logger as object);
  return spy?.isOpen ? spy : undefined;
}

/** A logger that is spied again in the same test keeps its records. */
export function createSpy(logger: object, hooksFor: (spy: Spy) => Hooks): Spy {
  const spy = spies.get(logger) ?? new Spy(logger, hooksFor);
  spies.set(logger, spy);
  spy.isOpen = true;
  return spy;
}

/** Lets go of ended spies when the test is over, so that their loggers retain nothing. */
export function forget(ended: readonly Spy[]): void {
  const drop = (): void => {
    for (const spy of ended)
      if (!spy.isOpen && spies.get(spy.logger) === spy) spies.delete(spy.logger);
  };
  const sandbox = runningSandbox();
  if (sandbox === outside) drop();
  else sandbox.onClose(drop);
}

function descends(spy: Spy, other: object): boolean {
  if (spy.logger === other) return false;
  if (Object.prototype.isPrototypeOf.call(spy.logger, other)) return true;
  return spy.adapter.isChild?.(spy.logger, other) ?? false;
}

/** The nearest spied ancestor of a logger that no `child()` call introduced. */
export function findParent(logger: unknown): Spy | undefined {
  if (!isReference(logger)) return undefined;
  const inherited = existingSpy(Object.getPrototypeOf(logger));
  if (inherited) return inherited;
  let parent: Spy | undefined;
  for (let among = heldSpies(); ; among = parent.children) {
    const next = among.find((spy) => descends(spy, logger));
    if (!next) return parent;
    parent = next;
  }
}

/** Makes a new spy the parent of the spies that descend from it. */
export function gatherChildren(spy: Spy): void {
  const others = [
    ...(spy.parent?.children ?? []),
    ...heldSpies().filter((it) => !it.parent?.isOpen),
  ];
  for (const other of others)
    if (!spy.isWithin(other) && descends(spy, other.logger)) spy.link(other);
}

function heldSpies(): Spy[] {
  return openSources().filter((source) => source instanceof Spy);
}
