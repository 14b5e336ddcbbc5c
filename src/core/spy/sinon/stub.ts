import type { SinonStub } from 'sinon';
import { outside } from '../../sandbox/sandbox.js';
import type { Method } from '../../util/patch.js';
import type { SpySettings } from '../options.js';
import { type Counted, createUntracked, finalCallId, nextCallId, nextIdIn } from './call-order.js';
import type { StubMaker } from './lazy-sinon.js';
import { noteCallEnd, noteCallStart, watchBehaviour } from './stub-history.js';

type Run = (args: unknown[]) => unknown;

interface Call {
  readonly self: unknown;
  readonly args: unknown[];
  id: number;
  result: unknown;
  exception: unknown;
}

interface Made {
  readonly stub: Counted<SinonStub>;
  readonly sinon: StubMaker;
  hasBehaviour(): boolean;
}

/**
 * The Sinon stub of one method. Making one costs as much as thirty calls, so it is made when
 * someone first looks at it, and given the calls that came before.
 */
export class LazyStub {
  #calls: Call[] = [];
  #made?: Made;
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
      const made = lazy.#made;
      if (!made) {
        lazy.#calls.push(call);
        continue;
      }
      const inner = run;
      run = (given) => lazy.#invoke(made, self, given, inner);
      first = made.stub;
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
    return this.#made?.stub ?? this.#make(original);
  }

  /** Drops a stub that was made in a test. One made outside keeps its behaviour, but not its calls. */
  reset(): void {
    this.#calls = [];
    if (this.#outlivesTests && !this.#run) this.#made?.stub.resetHistory();
    else this.#made = undefined;
  }

  #invoke({ stub, sinon, hasBehaviour }: Made, self: unknown, args: unknown[], run: Run): unknown {
    if (hasBehaviour()) return this.#invokeThroughSinon(stub, self, args, run);
    const index = stub.callCount;
    let result, exception;
    noteCallStart(stub, self, args, nextIdIn(sinon));
    try {
      return (result = run(args));
    } catch (error) {
      throw (exception = error);
    } finally {
      // The history may have been reset meanwhile.
      if (stub.args[index] === args) noteCallEnd(stub, index, result, exception);
    }
  }

  #invokeThroughSinon(stub: Counted<SinonStub>, self: unknown, args: unknown[], run: Run): unknown {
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
    const sinon = settings.sandbox ?? settings.sinon.load();
    const next = (self: unknown, args: unknown[]): unknown =>
      this.#run ? this.#run(args) : original().apply(self, args);
    const holder = {
      [this.method](...args: unknown[]): unknown {
        return next(this, args);
      },
    };
    const stub = createUntracked(sinon, () => sinon.stub(holder, this.method).callThrough());
    this.#calls.forEach((call, index) => {
      noteCallStart(stub, call.self, call.args, finalCallId(call.id, settings));
      noteCallEnd(stub, index, call.result, call.exception);
    });
    this.#calls = [];
    this.#outlivesTests = outside.children.size === 0;
    this.#made = { stub, sinon, hasBehaviour: watchBehaviour(stub) };
    return stub;
  }
}
