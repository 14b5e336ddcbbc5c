import type { SinonStub } from 'sinon';
import { getOrCreate } from '../records/values.js';
import { outside } from '../sandbox/sandbox.js';
import { type Counted, createUntracked, finalCallId, nextCallId } from './call-order.js';
import type { SpySettings } from './options.js';
import type { Method } from './patch.js';

type Run = (args: unknown[]) => unknown;

interface Call {
  readonly self: unknown;
  readonly args: unknown[];
  id: number;
  result: unknown;
  exception: unknown;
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
    private readonly settings: () => SpySettings,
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
    if (!first && stubs[0]) call.id = nextCallId(stubs[0].settings());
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
    const settings = this.settings();
    const sinon = settings.sandbox ?? settings.sinon.get();
    const next = (self: unknown, args: unknown[]): unknown =>
      this.#run ? this.#run(args) : original().apply(self, args);
    const holder = {
      [this.method](...args: unknown[]): unknown {
        return next(this, args);
      },
    };
    const stub = createUntracked(sinon, () => sinon.stub(holder, this.method).callThrough());
    replay(stub, this.#calls, settings);
    this.#calls = [];
    this.#outlivesTests = outside.children.size === 0;
    return (this.#stub = stub);
  }
}

/** The stubs of one logger, by method. */
export class Stubs {
  readonly #byMethod = new Map<string, LazyStub>();

  constructor(private readonly settings: () => SpySettings) {}

  of(method: string): LazyStub {
    return getOrCreate(this.#byMethod, method, () => new LazyStub(method, this.settings));
  }

  reset(): void {
    for (const stub of this.#byMethod.values()) stub.reset();
  }
}

/** Gives a new stub the history that it would have, had it been there for these calls. */
function replay(stub: Counted<SinonStub>, calls: readonly Call[], settings: SpySettings): void {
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
    callIds: calls.map((call) => finalCallId(call.id, settings)),
    errorsWithCallStack: calls.map(() => undefined),
  });
  const [firstCall, secondCall, thirdCall, lastCall] = [0, 1, 2, count - 1].map(stub.getCall, stub);
  Object.assign(stub, { firstCall, secondCall, thirdCall, lastCall });
}
