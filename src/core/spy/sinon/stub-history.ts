import type { SinonStub } from 'sinon';
import type { Counted } from './call-order.js';

// Sinon takes far longer to note a call than the rest of the spy takes to record it. So for a stub
// that only calls through, its history is written here, just as Sinon would write it.

type Stub = Counted<SinonStub>;

/** The members that Sinon's types leave out. */
interface Internals {
  defaultBehavior: object | null;
  readonly behaviors: readonly unknown[];
  readonly fakes?: readonly unknown[];
}

const FIRST_CALLS = ['firstCall', 'secondCall', 'thirdCall'] as const;

export function noteCallStart(stub: Stub, self: unknown, args: unknown[], id: number): void {
  const count = ++stub.callCount;
  stub.called = true;
  stub.notCalled = false;
  stub.calledOnce = count === 1;
  stub.calledTwice = count === 2;
  stub.calledThrice = count === 3;
  stub.thisValues.push(self);
  stub.args.push(args);
  stub.callIds.push(id);
}

export function noteCallEnd(stub: Stub, index: number, result: unknown, exception: unknown): void {
  stub.returnValues[index] = result;
  stub.exceptions[index] = exception;
  stub.errorsWithCallStack[index] = undefined;
  const first = FIRST_CALLS[index];
  if (first) stub[first] = stub.getCall(index);
  stub.lastCall = stub.getCall(stub.callCount - 1);
}

/** Returns a function that says whether the stub has been given a behaviour or a `withArgs`. */
export function watchBehaviour(stub: Stub): () => boolean {
  const internals = stub as Stub & Internals;
  let isChanged = false;
  const watched = new Proxy(internals.defaultBehavior ?? {}, {
    set(...args) {
      isChanged = true;
      return Reflect.set(...args);
    },
  });
  internals.defaultBehavior = watched;
  return () =>
    isChanged ||
    internals.defaultBehavior !== watched ||
    internals.behaviors.length > 0 ||
    Boolean(internals.fakes?.length);
}
