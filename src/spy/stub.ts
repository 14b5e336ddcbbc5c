import type { SinonSandbox, SinonSpy, SinonStub } from 'sinon';
import { unrecorded } from '../records/activity.js';
import { getOrCreate } from '../records/values.js';
import { outside } from '../sandbox/sandbox.js';
import type { Method } from './patch.js';

/** The part of a Sinon sandbox that is used. */
export type StubMaker = Pick<SinonSandbox, 'stub' | 'spy'>;

/** What Sinon's types leave out, though `calledBefore` rests on it. */
type Counted<Fake> = Fake & {
  callIds: number[];
  errorsWithCallStack: unknown[];
  sinonContext?: { callId: number };
};

type Run = (args: unknown[]) => unknown;

interface Call {
  readonly self: unknown;
  readonly args: unknown[];
  id: number;
  result: unknown;
  exception: unknown;
}

/** Makes a fake that counts in a sandbox's call order, but which the sandbox does not keep. */
function createUntracked<Fake>(sandbox: StubMaker, make: () => Fake): Counted<Fake> {
  const fakes = (sandbox as StubMaker & { getFakes(): unknown[] }).getFakes();
  const { length } = fakes;
  const fake = unrecorded(make);
  fakes.length = length;
  return fake as Counted<Fake>;
}

const counters = new WeakMap<StubMaker, Counted<SinonSpy>>();

/** The next place in a sandbox's call order. */
function nextCallId(sandbox: StubMaker): number {
  const counter = getOrCreate(counters, sandbox, () =>
    createUntracked(sandbox, () => sandbox.spy()),
  );
  if (typeof counter.sinonContext?.callId === 'number') return counter.sinonContext.callId++;
  // An older Sinon keeps the count to itself.
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  counter();
  Error.stackTraceLimit = limit;
  const [id = 0] = counter.callIds;
  counter.resetHistory();
  return id;
}

/**
 * The Sinon stub of one method. Making one costs as much as thirty calls, so it is made when
 * someone first looks at it, and given the calls that came before.
 */
export class LazyStub {
  #calls: Call[] = [];
  #stub?: Counted<SinonStub>;
  #run?: Run;
  #outlivesTests = false;

  constructor(
    private readonly method: string,
    private readonly sinon: () => StubMaker,
  ) {}

  /** Runs a call through a logger's stub and those of its ancestors, nearest first. */
  static call(stubs: readonly LazyStub[], self: unknown, args: unknown[], run: Run): unknown {
    const call: Call = { self, args, id: 0, result: undefined, exception: undefined };
    let first: Counted<SinonStub> | undefined;
    for (const lazy of stubs.toReversed()) {
      const stub = lazy.#stub;
      if (!stub) {
        lazy.#calls.push(call);
        continue;
      }
      const inner = run;
      run = (given) => lazy.#invoke(stub, self, given, inner);
      first = stub;
    }
    const index = first?.callCount ?? 0;
    if (!first && stubs[0]) call.id = nextCallId(stubs[0].sinon());
    try {
      return (call.result = run(args));
    } catch (exception) {
      throw (call.exception = exception);
    } finally {
      if (first) call.id = first.callIds[index] ?? 0;
    }
  }

  /** The Sinon stub. Called directly, it calls `original`. */
  get(original: () => Method): SinonStub {
    return this.#stub ?? this.#make(original);
  }

  /** A stub made in a test goes with it, behaviour and all. One made outside loses its history. */
  reset(): void {
    this.#calls = [];
    if (this.#outlivesTests && !this.#run) this.#stub?.resetHistory();
    else this.#stub = undefined;
  }

  #invoke(stub: Counted<SinonStub>, self: unknown, args: unknown[], run: Run): unknown {
    const outer = this.#run;
    const limit = Error.stackTraceLimit;
    this.#run = (given) => {
      const result = run(given);
      // Next Sinon takes a stack trace, which would show only our frames.
      Error.stackTraceLimit = 0;
      return result;
    };
    try {
      return Reflect.apply(stub, self, args);
    } finally {
      Error.stackTraceLimit = limit;
      stub.errorsWithCallStack.fill(undefined, -1);
      this.#run = outer;
    }
  }

  #make(original: () => Method): SinonStub {
    const sinon = this.sinon();
    const next = (self: unknown, args: unknown[]): unknown =>
      this.#run ? this.#run(args) : original().apply(self, args);
    const holder = {
      [this.method](...args: unknown[]): unknown {
        return next(this, args);
      },
    };
    const stub = createUntracked(sinon, () => sinon.stub(holder, this.method).callThrough());
    replay(stub, this.#calls);
    this.#calls = [];
    this.#outlivesTests = outside.children.size === 0;
    return (this.#stub = stub);
  }
}

/** The stubs of one logger, by method. */
export class Stubs {
  readonly #byMethod = new Map<string, LazyStub>();

  constructor(private readonly sinon: () => StubMaker) {}

  of(method: string): LazyStub {
    return getOrCreate(this.#byMethod, method, () => new LazyStub(method, this.sinon));
  }

  reset(): void {
    for (const stub of this.#byMethod.values()) stub.reset();
  }
}

/** Gives a new stub the history that it would have, had it been there for these calls. */
function replay(stub: Counted<SinonStub>, calls: readonly Call[]): void {
  const count = calls.length;
  Object.assign(stub, {
    callCount: count,
    called: count > 0,
    notCalled: count === 0,
    calledOnce: count === 1,
    calledTwice: count === 2,
    calledThrice: count === 3,
    thisValues: calls.map((call) => call.self),
    args: calls.map((call) => call.args),
    returnValues: calls.map((call) => call.result),
    exceptions: calls.map((call) => call.exception),
    callIds: calls.map((call) => call.id),
    errorsWithCallStack: calls.map(() => undefined),
  });
  const [firstCall, secondCall, thirdCall, lastCall] = [0, 1, 2, count - 1].map(stub.getCall, stub);
  Object.assign(stub, { firstCall, secondCall, thirdCall, lastCall });
}
