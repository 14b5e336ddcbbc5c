import { types } from 'node:util';
import { LogUsageError } from '../errors.js';
import type { Around } from '../loggers/adapter.js';
import { runAs } from '../records/activity.js';
import { publishUnseen } from '../sandbox/recorder.js';
import { type Method, type Undo, undoAll } from '../util/patch.js';
import { hasMethods, isReference } from '../util/values.js';
import { interceptLevelMethod } from './log-call.js';
import type { LoggerSource } from './logger-source.js';
import { type Role, SpiedMethod } from './spied-method.js';

/** The `proceed` that a wrap is given says what it calls. */
export interface WrappedCall {
  readonly key: PropertyKey;
  readonly original: Method;
}

/** All the methods that one spy has replaced, on its logger and elsewhere. */
export class Patches {
  #methods: SpiedMethod[] = [];
  #isRemoved = false;
  #undos?: Undo[];

  constructor(private readonly source: LoggerSource) {}

  /** A method that is patched already keeps its function, and any mock over it. */
  #add(target: object, key: PropertyKey, role: Role): void {
    let method = this.#methods.find((it) => it.key === key && it.target === target);
    if (method) method.role = role;
    else this.#methods.push((method = new SpiedMethod(target, key, role)));
    if (method.apply()) return;
    const why = types.isProxy(target)
      ? 'the logger is a proxy that does not give back what is set on it. Spy on the logger behind it'
      : 'the logger is frozen, sealed or read-only. Spy on it before it is frozen';
    throw new LogUsageError(
      `The method ${String(key)} cannot be replaced: ${why}, or give the code the logger from spyLogger().`,
    );
  }

  addLevelMethods(): void {
    const { source } = this;
    for (const method of source.methods.keys()) {
      if (!hasMethods(source.logger, method)) continue;
      this.#add(source.logger, method, {
        intercept: (call) => interceptLevelMethod(source, method, call),
        framesToCapture: (toCaller) => source.framesToCapture(toCaller),
        stub: () => source.stubOf(method),
        onUnseen: (cause) => this.#reportUnseen(method, cause),
        isReplacedByLogger: () => source.family.replacesMethods?.(source.logger) ?? false,
      });
    }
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
      onUnseen: isNeededToRecord ? (cause) => this.#reportUnseen(String(key), cause) : undefined,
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
    if (!this.#isRemoved) for (const method of this.#methods) method.inspect();
  }

  forgetRestoredMocks(): void {
    for (const method of this.#methods) method.forgetRestoredMocks();
  }

  removeAll(): void {
    for (const method of this.#methods.splice(0).reverse()) method.remove();
    undoAll(this.#undos?.splice(0) ?? [])();
  }

  /** Runs `fn` with the real level methods in place, for code that reads or replaces them. */
  whileRemoved<T>(fn: () => T): T {
    if (this.#isRemoved) return fn();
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

  #reportUnseen(method: string, cause: 'mock' | 'restore'): void {
    const { source } = this;
    if (cause === 'restore') {
      source.error ??= new LogUsageError(
        `The method ${method} of ${source.label} was replaced after spyLogger(), so calls may have ` +
          'gone unrecorded. Restore earlier mocks, and set the level, before spying.',
      );
      return;
    }
    // Any other method that records depend on, such as `write`, carries every level.
    const own = source.methods.get(method);
    const levels = own && method !== 'log' ? [own] : source.levels.values();
    for (const level of levels) publishUnseen(source, level, method);
  }
}
