import { LogUsageError } from '../errors.js';
import type { Around } from '../loggers/adapter.js';
import { runAs } from '../records/activity.js';
import { hasMethods, isReference } from '../records/values.js';
import type { LoggerSource } from './logger-source.js';
import { type Method, Patch, refuseRestore } from './patch.js';

/** All that one spy has replaced, on its logger and elsewhere. */
export class Patches {
  readonly #levelMethods = new Map<string, Patch>();
  #others: { patch: Patch; isNeededToRecord: boolean }[] = [];
  #isRemoved = false;

  constructor(
    private readonly source: LoggerSource,
    private readonly makeLevelMethod: (method: string, patch: Patch) => Method,
  ) {}

  /** A method keeps its function from one time to the next, since a test may have kept it. */
  applyToLevelMethods(): void {
    const { logger, methods, hasStubs } = this.source;
    for (const method of methods.keys()) {
      if (!hasMethods(logger, method)) continue;
      const patch =
        this.#levelMethods.get(method) ??
        new Patch(logger, method, (made) => this.makeLevelMethod(method, made));
      this.#levelMethods.set(method, patch);
      applyOrThrow(patch);
      // A method may have properties, such as consola's `raw`. A stub forwards them by itself.
      if (!hasStubs) Object.assign(patch.fn, patch.original(logger), { restore: refuseRestore });
    }
  }

  /** Puts `around` in front of another method. A test may stub it, unless records depend on it. */
  wrap(target: object, key: PropertyKey, around: Around, isNeededToRecord: boolean): void {
    const make = (patch: Patch): Method =>
      function (this: unknown, ...args) {
        const proceed = (self = this): unknown => patch.original(self).apply(self, args);
        return patch.applied ? around(isReference(this) ? this : target, args, proceed) : proceed();
      };
    const patch = new Patch(target, key, make);
    applyOrThrow(patch);
    if (isNeededToRecord) Object.assign(patch.fn, { restore: refuseRestore });
    this.#others.push({ patch, isNeededToRecord });
  }

  removeAll(): void {
    for (const { patch } of this.#others.splice(0).reverse()) patch.undo();
    this.#removeFromLevelMethods();
  }

  /** Makes new functions the next time, as a change of the `stubs` option needs. */
  forgetLevelMethods(): void {
    this.#levelMethods.clear();
  }

  /** Runs `fn` with the real level methods in place, for code that reads or replaces them. */
  whileRemoved<T>(fn: () => T): T {
    if (this.#isRemoved) return fn();
    this.source.error ??= this.findReplaced();
    this.#isRemoved = true;
    this.#removeFromLevelMethods();
    try {
      return runAs({ kind: 'reconfiguring' }, fn);
    } finally {
      this.#isRemoved = false;
      if (this.source.isOpen) this.applyToLevelMethods();
    }
  }

  /** The error for a method that something else has replaced, so that calls pass us by. */
  findReplaced(): LogUsageError | undefined {
    const needed = this.#others.filter((it) => it.isNeededToRecord).map((it) => it.patch);
    const replaced = [...this.#levelMethods.values(), ...needed].find(
      (patch) => patch.applied && !patch.intact,
    );
    if (!replaced) return undefined;
    return new LogUsageError(
      `The method ${String(replaced.key)} of ${this.source.label} was replaced after ` +
        'spyLogger(), so calls may have gone unrecorded. Replace it before spying, or change its ' +
        'stub, as in logger.info.callsFake(fn).',
    );
  }

  #removeFromLevelMethods(): void {
    for (const [method, patch] of this.#levelMethods) {
      // What replaced it may call it, so putting the same function on top again would recurse.
      if (!patch.intact) this.#levelMethods.delete(method);
      patch.undo();
    }
  }
}

function applyOrThrow(patch: Patch): void {
  if (patch.apply()) return;
  throw new LogUsageError(
    `The method ${String(patch.key)} cannot be replaced: the logger is frozen, sealed or ` +
      'read-only. Spy on it before it is frozen, or give the code the logger from spyLogger().',
  );
}
