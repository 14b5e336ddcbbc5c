import { host } from '#host';
import type { LoggerSource } from './logger-source.js';

/** A spy and all its descendants, parents first. */
export function withDescendants<Spy extends LoggerSource>(top: Spy): Spy[] {
  const tree = [top];
  for (const spy of tree) for (const child of spy.children) tree.push(child);
  return tree;
}

const MARK = Symbol('mark');

/** A child inherits from a proxy's hidden target, so we set a mark there and see if the child has it. */
function inheritsThroughProxy(proxy: object, other: object): boolean {
  if (!host.types.isProxy(proxy) || !Reflect.set(proxy, MARK, true)) return false;
  const inherits = MARK in other && !Object.hasOwn(other, MARK);
  Reflect.deleteProperty(proxy, MARK);
  return inherits;
}

export function isAncestorOf({ logger, adapter }: LoggerSource, other: object): boolean {
  if (logger === other) return false;
  if (Object.prototype.isPrototypeOf.call(logger, other)) return true;
  return adapter.isChild?.(logger, other) || inheritsThroughProxy(logger, other);
}

/** The nearest ancestor of a logger, among these spies and their descendants. */
export function nearestAncestor<Spy extends LoggerSource>(
  logger: object,
  among: readonly Spy[],
): Spy | undefined {
  const ancestor = among.find((spy) => isAncestorOf(spy, logger));
  return ancestor && (nearestAncestor(logger, ancestor.children) ?? ancestor);
}

/** A spy whose logger could be the parent. A record under the wrong logger is better than none. */
export function possibleParent<Spy extends LoggerSource>(
  logger: object,
  among: readonly Spy[],
): Spy | undefined {
  return among.find((spy) => spy.family.mayBeChild?.(spy.logger, logger));
}
