import { host } from '#host';
import { LogUsageError } from '../errors.js';
import type { Around } from '../loggers/adapter.js';
import { runAs } from '../records/activity.js';
import { type Method, type Undo, undoAll } from '../util/patch.js';
import { hasMethods, isReference, valueAt } from '../util/values.js';
import { LevelRole, reportUnseen } from './unseen-calls.js';
import type { Spy } from './spy.js';
import { callCountOf } from './mocks/mock-tools.js';
import { type Role, SpiedMethod } from './spied-method.js';
import { isPatched } from './spy-layer.js';

/** The `proceed` that a wrap is given says what it calls. */
export interface WrappedCall {
  readonly key: PropertyKey;
  readonly original: Method;
}

/** All the methods that one spy has replaced, on its logger and elsewhere. */
export class Patches {
  #methods: SpiedMethod[] = [];
  #isRemoved = false;
  /** Whether some level methods have no patch of their own, as they inherit one. */
  #sharesMethods = false;
  #undos?: Undo[];

  constructor(private readonly source: Spy) {}

  /** A method that is patched already keeps its function, and any mock over it. */
  #add(target: object, key: PropertyKey, role: Role): void {
    let method = this.#find(target, key);
    if (method) method.role = role;
    else this.#methods.push((method = new SpiedMethod(target, key, role)));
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
      else this.#add(source.logger, method, new LevelRole(source, method));
    }
  }

  /** Whether a child has this method from a spy above it. Thousands of children then stay cheap. */
  inherits(method: string): boolean {
    const { logger } = this.source;
    return !Object.hasOwn(logger, method) && isPatched(Reflect.get(logger, method));
  }

  /** Puts `around` in front of another method. A mock over it matters if records depend on it. */
  wrap(target: object, key: PropertyKey, around: Around, isNeededToRecord: boolean): void {
    this.#add(target, key, {
      intercept({ self, args, original }) {
        const proceed = (on = self): unknown => original.apply(on, args);
        proceed.key = key;
        proceed.original = original;
        return around(isReference(self) ? self : target, args, proceed);
      },
      onUnseen: isNeededToRecord
        ? (cause) => reportUnseen(this.source, String(key), cause)
        : undefined,
    });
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
  inspect(): void {
    if (this.#isRemoved) return;
    for (const method of this.#methods) method.inspect();
    if (!this.#sharesMethods) return;
    const { source } = this;
    for (const method of source.methods.keys()) {
      const own = valueAt(source.logger, method);
      if (typeof own !== 'function' || this.#methods.some(({ key }) => key === method)) continue;
      if (callCountOf(own) !== 0) reportUnseen(source, method, 'mock');
      this.#add(source.logger, method, new LevelRole(source, method));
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
    this.inspect();
    this.#sharesMethods = false;
    for (const method of this.#methods.splice(0).reverse()) method.remove();
    undoAll(this.#undos?.splice(0) ?? [])();
  }

  /** Runs `fn` with the real level methods in place, for code that reads or replaces them. */
  whileRemoved<T>(fn: () => T): T {
    if (this.#isRemoved) return fn();
    if (this.#sharesMethods) this.inspect();
    for (const method of this.#methods) if (method.role.stub) method.suspend();
    this.#isRemoved = true;
    try {
      return runAs({ kind: 'reconfiguring' }, fn);
    } finally {
      this.#isRemoved = false;
      if (this.source.isOpen) this.addLevelMethods();
    }
  }

  /** Runs one of the logger's own methods. What that puts in a level method's place is no mock. */
  keepThrough<T>(fn: () => T): T {
    this.inspect();
    try {
      return fn();
    } finally {
      for (const method of this.#methods) if (method.role.stub) method.apply();
    }
  }
}
