import { host } from '#host';
import { LogUsageError } from '../errors.js';
import type { Around } from '../loggers/adapter.js';
import { runAs } from '../records/activity.js';
import { type Undo, undoAll } from '../util/patch.js';
import { hasMethods, valueAt } from '../util/values.js';
import type { LoggerSource } from './logger-source.js';
import { callCountOf } from './mocks/mock-tools.js';
import { SpiedMethod, type Wrapper } from './spied-method.js';
import { isSpyFunction } from './spy-layer.js';
import { reportCallsLostToMock } from './unseen-calls.js';

/** Everything that one spy has changed, on its logger and elsewhere, so that it can be undone. */
export class Instrumentation {
  #methods: SpiedMethod[] = [];
  #isSuspended = false;
  /** Whether some level methods have no patch of their own, as they inherit one. */
  #sharesMethods = false;
  #undos?: Undo[];

  constructor(private readonly source: LoggerSource) {}

  /** With no wrapper it is a level method. One that is spied already keeps its function and mocks. */
  #add(target: object, key: PropertyKey, wrapper?: Wrapper): void {
    let method = this.#find(target, key);
    if (method) method.wrapper = wrapper;
    else this.#methods.push((method = new SpiedMethod(this.source, target, key, wrapper)));
    if (method.apply()) return;
    const why = host.types.isProxy(target)
      ? 'the logger is a proxy that does not give back what is set on it. Spy on the logger behind it'
      : 'the logger is frozen, sealed or read-only. Spy on it before it is frozen';
    throw new LogUsageError(
      `The method ${String(key)} cannot be replaced: ${why}, or give the code the logger from spyLogger().`,
    );
  }

  /** `isMocking` is set when a test is about to replace one of them. */
  addLevelMethods(isMocking = false): void {
    const { source } = this;
    const needsOwn = isMocking || source.hasStubs || source.isSpiedDirectly;
    this.#sharesMethods = false;
    for (const method of source.methods.keys()) {
      if (!hasMethods(source.logger, method)) continue;
      if (!needsOwn && this.inherits(method)) this.#sharesMethods = true;
      else this.#add(source.logger, method);
    }
  }

  /** Whether a child inherits this method already spied. Not patching it keeps children cheap. */
  inherits(method: string): boolean {
    const { logger } = this.source;
    return !Object.hasOwn(logger, method) && isSpyFunction(Reflect.get(logger, method));
  }

  /** Has `around` handle the calls to a method that is no level method. */
  wrap(target: object, key: PropertyKey, around: Around, isNeededToRecord: boolean): void {
    this.#add(target, key, { around, isNeededToRecord });
  }

  wrapIfPossible(target: object, key: PropertyKey, around: Around): void {
    if (Object.getOwnPropertyDescriptor(target, key)?.writable ?? Object.isExtensible(target)) {
      this.wrap(target, key, around, false);
    }
  }

  /** For what an adapter has changed besides methods. It runs after those are restored. */
  onRemove(undo: () => void): void {
    (this.#undos ??= []).push(undo);
  }

  /** Looks for methods that something else has replaced since the last time. */
  checkForReplacements(): void {
    if (this.#isSuspended) return;
    for (const method of this.#methods) method.checkForReplacement();
    if (!this.#sharesMethods) return;
    const { source } = this;
    for (const method of source.methods.keys()) {
      const own = valueAt(source.logger, method);
      if (typeof own !== 'function' || this.#methods.some(({ key }) => key === method)) continue;
      if (callCountOf(own) !== 0) reportCallsLostToMock(source, method);
      this.#add(source.logger, method);
    }
  }

  noteMocked(target: object, key: PropertyKey): void {
    this.#find(target, key)?.noteMocked();
  }

  #find(target: object, key: PropertyKey): SpiedMethod | undefined {
    return this.#methods.find((it) => it.key === key && it.target === target);
  }

  forgetRestoredMocks(): void {
    for (const method of this.#methods) method.forgetRestoredMocks();
  }

  removeAll(): void {
    this.checkForReplacements();
    this.#sharesMethods = false;
    for (const method of this.#methods.splice(0).reverse()) method.remove();
    undoAll(this.#undos?.splice(0) ?? [])();
  }

  /** Runs `fn` with the real level methods in place, for code that reads or replaces them. */
  withRealLevelMethods<T>(fn: () => T): T {
    if (this.#isSuspended) return fn();
    if (this.#sharesMethods) this.checkForReplacements();
    for (const method of this.#methods) if (method.isLevelMethod) method.suspend();
    this.#isSuspended = true;
    try {
      return runAs({ kind: 'reconfiguring' }, fn);
    } finally {
      this.#isSuspended = false;
      if (this.source.isOpen) this.addLevelMethods();
    }
  }

  /** Runs one of the logger's own methods, then spies again on any level method that it replaced. */
  reapplyAfter<T>(fn: () => T): T {
    this.checkForReplacements();
    try {
      return fn();
    } finally {
      for (const method of this.#methods) if (method.isLevelMethod) method.apply();
    }
  }
}
