import { LogUsageError } from '../errors.js';
import type { SpyTools } from '../loggers/adapter.js';
import { hasMethods } from '../loggers/helpers.js';
import { merge, snapshot } from '../records/snapshot.js';
import { traceAbove } from '../records/stack.js';
import { isReference } from '../records/values.js';
import { createSpy, existingSpy, findParent, gatherChildren } from './family-tree.js';
import { dispatch, wantsCallSite } from './log-call.js';
import { isPatched, type Method, Patch, refuseRestore } from './patch.js';
import type { Hooks, Spy } from './spy.js';

type Around = Parameters<SpyTools['wrap']>[2];

/** Above zero while a logger is half built, or stands in for another: it is no child yet. */
let building = 0;

function whileBuilding<T>(fn: () => T): T {
  building++;
  try {
    return fn();
  } finally {
    building--;
  }
}

export const hooksFor = (spy: Spy): Hooks => new LoggerHooks(spy);

/** The spy of a logger. One that descends from a spied logger gets its own on first sight. */
export function spyOf(logger: unknown): Spy | undefined {
  const known = existingSpy(logger);
  const parent = known ? undefined : findParent(logger);
  if (!parent) return known;
  const spy = adopt(parent, logger as object);
  gatherChildren(spy);
  return spy;
}

/** Never throws, because the code under test is what called. */
function adopt(parent: Spy, logger: object, bindings?: unknown): Spy {
  const known = existingSpy(logger);
  if (known && (known.parent?.isOpen || parent.isWithin(known))) return known;
  const spy = known ?? createSpy(logger, hooksFor);
  parent.link(spy);
  try {
    if (!parent.adapter.bindings) spy.bindings = merge([parent.bindings, snapshot(bindings)]);
    spy.configure();
  } catch (error) {
    // A frozen child is still seen if it inherits its methods.
    const methods = [...(spy.table?.byMethod.keys() ?? [])];
    const seen = methods.length > 0 && methods.every((it) => isPatched(Reflect.get(logger, it)));
    if (!seen) parent.error ??= new LogUsageError(`A child logger cannot be spied. ${error}`);
  }
  return spy;
}

class LoggerHooks implements Hooks {
  readonly #levelHooks = new Map<string, Patch>();
  #wraps: Patch[] = [];
  /** The wraps that records depend on. Others, such as `child`, the user may stub. */
  #guarded: Patch[] = [];
  #stubbed?: boolean;
  #lifted = false;

  constructor(private readonly spy: Spy) {}

  install(): void {
    const { spy } = this;
    const stubbed = spy.settings.stubs !== false;
    this.#unwrap();
    this.#unhook();
    if (stubbed !== this.#stubbed) this.#levelHooks.clear();
    this.#stubbed = stubbed;
    this.#hook();
    for (const method of spy.adapter.children ?? []) {
      if (hasMethods(spy.logger, method)) this.#wrap(spy.logger, method, this.#makeChild);
    }
    spy.adapter.attach?.(spy.logger, this.#tools());
  }

  remove(): void {
    this.spy.error ??= this.fault();
    this.#unwrap();
    this.#unhook();
    this.#levelHooks.clear();
  }

  lifted<T>(fn: () => T): T {
    if (this.#lifted) return fn();
    this.spy.error ??= this.fault();
    this.#lifted = true;
    this.#unhook();
    try {
      return whileBuilding(fn);
    } finally {
      this.#lifted = false;
      if (this.spy.isOpen) this.#hook();
    }
  }

  fault(): LogUsageError | undefined {
    const isBroken = (patch: Patch): boolean => patch.applied && !patch.intact;
    const broken = [...this.#levelHooks.values()].find(isBroken) ?? this.#guarded.find(isBroken);
    if (!broken) return undefined;
    return new LogUsageError(
      `The method ${String(broken.key)} of ${this.spy.label} was replaced after spyLogger(), so ` +
        'calls may have gone unrecorded. Replace it before spying, or change its stub, ' +
        'as in logger.info.callsFake(fn).',
    );
  }

  #hook(): void {
    const { logger, table } = this.spy;
    for (const method of table.byMethod.keys()) {
      if (!hasMethods(logger, method)) continue;
      const patch = this.#levelHooks.get(method) ?? this.#levelHook(method);
      this.#levelHooks.set(method, patch);
      apply(patch);
      // Such as consola's `raw`. A stub forwards them by itself.
      if (!this.#stubbed)
        Object.assign(patch.fn, patch.original(logger), { restore: refuseRestore });
    }
  }

  #unhook(): void {
    for (const [method, patch] of this.#levelHooks) {
      // What replaced it may call it, so putting it on top again would recurse.
      if (!patch.intact) this.#levelHooks.delete(method);
      patch.undo();
    }
  }

  #unwrap(): void {
    for (const patch of this.#wraps.reverse()) patch.undo();
    this.#wraps = [];
    this.#guarded = [];
  }

  #levelHook(method: string): Patch {
    const { spy } = this;
    return new Patch(spy.logger, method, (patch) => {
      function hook(this: unknown, ...args: unknown[]): unknown {
        const proceed = (given: unknown[]): unknown => patch.original(this).apply(this, given);
        if (!patch.applied) return proceed(args);
        const inherits =
          this !== spy.logger && Object.prototype.isPrototypeOf.call(spy.logger, this!);
        const caller = (inherits && spyOf(this)) || spy;
        const trace = wantsCallSite(caller) ? traceAbove(hook, 2) : undefined;
        return dispatch(caller, { method, self: this, args, proceed, trace });
      }
      if (!this.#stubbed) return hook;
      return spy.stubOf(method).asMethod(hook, () => patch.original(spy.logger));
    });
  }

  #wrap(target: object, key: PropertyKey, around: Around): Patch {
    const make = (patch: Patch): Method =>
      function (this: unknown, ...args) {
        const proceed = (self = this): unknown => patch.original(self).apply(self, args);
        return patch.applied ? around(isReference(this) ? this : target, args, proceed) : proceed();
      };
    const patch = new Patch(target, key, make);
    apply(patch);
    this.#wraps.push(patch);
    return patch;
  }

  readonly #makeChild: Around = (self, [bindings], proceed) => {
    const parent = spyOf(self) ?? this.spy;
    const lineage: Spy[] = [];
    for (let spy: Spy | undefined = parent; spy; spy = spy.parent) lineage.unshift(spy);
    // A child that copied an opened level would keep it for good.
    const child = parent.whileShut(lineage, () => whileBuilding(proceed));
    if (isReference(child)) adopt(parent, child, bindings);
    return child;
  };

  #tools(): SpyTools {
    const { spy } = this;
    const wrap: SpyTools['wrap'] = (target, key, around) => {
      const patch = this.#wrap(target, key, around);
      Object.assign(patch.fn, { restore: refuseRestore });
      this.#guarded.push(patch);
    };
    return {
      // Or found under a logger of another family, whose wraps it does not inherit.
      given: spy.held || (spy.parent?.adapter !== spy.adapter && !spy.parent?.adapter.isChild),
      wrap,
      log(logger, method, args, real, read) {
        const caller = spyOf(logger);
        if (!caller) return real();
        const trace = wantsCallSite(caller) ? traceAbove(this.log, 8) : undefined;
        const proceed = (): unknown => real();
        return dispatch(caller, {
          method,
          self: logger,
          args,
          proceed,
          trace,
          read,
          indirect: true,
        });
      },
      adopt: (child) => void adopt(spy, child),
      survive: (key) =>
        void this.#wrap(spy.logger, key, (self, _, proceed) => {
          const changed = building > 0 ? existingSpy(self) : spyOf(self);
          if (!changed) return proceed();
          return changed.whileShut([changed], () => changed.hooks.lifted(proceed));
        }),
    };
  }
}

function apply(patch: Patch): void {
  if (patch.apply()) return;
  throw new LogUsageError(
    `The method ${String(patch.key)} cannot be replaced: the logger is frozen, sealed or ` +
      'read-only. Spy on it before it is frozen, or give the code the logger from spyLogger().',
  );
}
