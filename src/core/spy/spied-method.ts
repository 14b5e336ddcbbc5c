import { type ActivityOf, findActivity, runAs } from '../records/activity.js';
import { currentScope } from '../sandbox/scope.js';
import { type Method, removeLeftovers } from '../util/patch.js';
import { type Trace, traceAbove } from '../util/stack.js';
import { hasMethods } from '../util/values.js';
import { createFacade } from './mocks/facade.js';
import { callCountOf, isMockFunction, watchRestoreOf } from './mocks/mock-tools.js';
import type { LazyStub } from './sinon/stub.js';
import { SpyPatch, spyPatchOf } from './spy-layer.js';

/** One call, as it reaches our function. */
export interface Interception {
  readonly self: unknown;
  readonly args: unknown[];
  /** What the call would have reached had there been no spy. */
  readonly original: Method;
  /** Where it came from, if the role asks for that. */
  readonly trace: Trace | undefined;
}

export interface Role {
  intercept(call: Interception): unknown;
  /** How many frames to capture, given how many it takes to reach the caller. */
  readonly framesToCapture?: (toCaller: number) => number | undefined;
  /** For a level method. */
  readonly stub?: () => LazyStub | undefined;
  /** Set if records depend on the method. It is told when calls may have passed us by. */
  readonly onUnseen?: (cause: 'mock' | 'restore') => void;
  /** Whether a plain function in its place may be the logger's own doing, and not a test's. */
  readonly isReplacedByLogger?: () => boolean;
}

/** How far above our function the caller is. A mock tool puts frames of its own in between. */
const FRAMES_TO_CALLER = { direct: 2, throughMock: 20 };

const nothing: Method = () => undefined;

/**
 * One method of one object, for as long as it is spied. When a test puts its own mock over our
 * function, another of ours goes in front of that mock, so that we see the calls that it swallows.
 */
export class SpiedMethod {
  #patch: SpyPatch;
  #fronts: SpyPatch[] = [];
  #expectsMock = false;
  /** Whether the test or suite that last mocked the method is still running. */
  #isMockInScope?: () => boolean;

  constructor(
    readonly target: object,
    readonly key: PropertyKey,
    public role: Role,
  ) {
    this.#patch = this.#createPatch();
  }

  /** Returns false if the property cannot be changed. */
  apply(): boolean {
    if (!this.#patch.isApplied) return this.#applyPatch();
    if (!this.#isReached) this.#startOver();
    return true;
  }

  /** Uncovers the real method for a moment, unless a test's mock is over it. */
  suspend(): void {
    this.inspect();
    if (this.#patch.isReached) this.#patch.undo();
  }

  remove(): void {
    this.inspect();
    for (const patch of [this.#patch, ...this.#fronts.splice(0)].reverse()) patch.undo();
  }

  /** Deals with whatever has replaced our function. `seenCalls` of its calls have reached us. */
  inspect(seenCalls = 0): void {
    if (!this.#patch.isApplied) return;
    const wasExpectingMock = this.#expectsMock;
    this.#expectsMock = false;
    const { role } = this;
    if (this.#isReached) {
      // The mock has come and gone, or is on some object that inherits this method.
      if (wasExpectingMock) role.onUnseen?.('mock');
      return;
    }
    const top: unknown = Reflect.get(this.target, this.key);
    const isPrompt = findActivity('changingMocks') !== undefined;
    const original = this.#patch.original(this.target);
    // Restoring a mock from before the spy puts the real method back, in place of ours.
    const mayBeReal = isMockFunction(original) || (!isPrompt && this.role.isReplacedByLogger?.());
    if (top === original || (mayBeReal && !isMockFunction(top))) {
      this.#startOver();
      if (!isPrompt) role.onUnseen?.('restore');
    } else if (role.onUnseen) {
      const hasUnseenCalls = (callCountOf(top) ?? Infinity) > seenCalls;
      if (!this.#putInFrontOf(top) || (hasUnseenCalls && !isPrompt)) role.onUnseen('mock');
    }
  }

  get #isReached(): boolean {
    return this.#patch.isReached || this.#fronts.some((front) => front.isReached);
  }

  /** Between tests, lets go of the mocks that have been restored, and of the calls that they hold. */
  forgetRestoredMocks(): void {
    if (this.#fronts.length === 0 || !this.#patch.isReached) return;
    for (const front of this.#fronts.splice(0)) front.undo();
  }

  #applyPatch(): boolean {
    if (!this.#patch.apply()) return false;
    watchRestoreOf(this.#patch.original(this.target));
    return true;
  }

  /** What replaced our function may call it, so that same function on top again would recurse. */
  #startOver(): void {
    this.#patch.undo();
    this.#patch = this.#createPatch();
    if (hasMethods(this.target, this.key)) this.#applyPatch();
  }

  #createPatch(): SpyPatch {
    const patch = new SpyPatch(this.target, this.key);
    return patch.withFunction(createFacade(SpiedMethod.#entryOf(this, patch), patch, this));
  }

  static #entryOf(method: SpiedMethod, patch: SpyPatch): Method {
    return function entry(this: unknown, ...args: unknown[]): unknown {
      const original = patch.original(this);
      if (!patch.isApplied) {
        removeLeftovers();
        return original.apply(this, args);
      }
      const frames = method.#prepareForCall(patch);
      // A mock on the prototype comes first, and our function below it records the call.
      if (spyPatchOf(original)?.coversMock) return original.apply(this, args);
      // Taken here, as each frame of ours that it had to skip would make it slower.
      const trace = frames ? traceAbove(entry, frames) : undefined;
      return method.role.intercept({ self: this, args, original, trace });
    };
  }

  /** Deals with any mock that the call came through, and returns how many frames to capture. */
  #prepareForCall(patch: SpyPatch): number | undefined {
    const isThroughMock = this.#markPassedOn() || !patch.isReached;
    if (isThroughMock) this.inspect(1);
    return this.role.framesToCapture?.(FRAMES_TO_CALLER[isThroughMock ? 'throughMock' : 'direct']);
  }

  /** Tells the functions in front of this method's mocks that the call has reached the spy. */
  #markPassedOn(): boolean {
    const isWaiting = (it: ActivityOf<'mocking'>): boolean =>
      it.target === this.target && it.key === this.key && !it.isPassedOn;
    let wasWaiting = false;
    for (let mocking; (mocking = findActivity('mocking', isWaiting)); wasWaiting = true) {
      mocking.isPassedOn = true;
    }
    return wasWaiting;
  }

  #putInFrontOf(mock: unknown): boolean {
    if (typeof mock !== 'function') return false;
    const front = new SpyPatch(this.target, this.key);
    front.coversMock = true;
    front.withProxy(this.#createFront(front, mock as Method));
    this.noteMocked();
    this.#patch.noteCovered();
    watchRestoreOf(mock);
    this.#fronts.push(front);
    return front.apply();
  }

  /** It is the mock in every way but identity. */
  #createFront(front: SpyPatch, mock: Method): Method {
    const { target, key } = this;
    const entry = (_: Method, self: unknown, args: unknown[]): unknown => {
      if (!front.isApplied) return mock.apply(self, args);
      const mocking = { kind: 'mocking', target, key, isPassedOn: false } as const;
      try {
        return runAs(mocking, () => mock.apply(self, args));
      } finally {
        if (!mocking.isPassedOn) this.#recordSwallowed(entry as Method, self, args);
      }
    };
    return new Proxy(mock, { apply: entry });
  }

  #recordSwallowed(entry: Method, self: unknown, args: unknown[]): void {
    this.#markPassedOn();
    const frames = this.role.framesToCapture?.(FRAMES_TO_CALLER.throughMock);
    const trace = frames ? traceAbove(entry, frames) : undefined;
    runAs({ kind: 'swallowed', isSpared: this.#isMockInScope?.() ?? true }, () =>
      this.role.intercept({ self, args, original: nothing, trace }),
    );
  }

  /** Jest and Vitest give a mock that is still on to the next test that asks for one. */
  noteMocked(): void {
    this.#isMockInScope = currentScope();
  }

  stub(): LazyStub | undefined {
    return this.role.stub?.();
  }

  expectMock(): void {
    this.#expectsMock = true;
    void Promise.resolve().then(() => this.inspect());
  }
}
