import { LogUsageError } from '../errors.js';
import { onLevel } from '../matching/conditions.js';
import { withSelection } from '../matching/plan.js';
import { checkOptions, requireFunction } from '../printing/arguments.js';
import { STANDARD } from '../records/levels.js';
import type { Pending } from '../sandbox/pending.js';
import { pointAt, type Trace, traceAbove } from '../util/stack.js';
import type { ChainNode } from './chain-node.js';
import type { Check } from './check.js';
import { during } from './during.js';
import { eventually } from './eventually.js';
import type { LogExpectation } from './expectation.js';
import { refuseSurplus, STEPS } from './steps.js';
import { unknownStep } from './unknown-step.js';

type Action = (node: ChainNode, args: unknown[], trace: Trace) => unknown;

const MAX_TIMEOUT = 2 ** 31 - 1;

/**
 * The methods that run a chain's check, each with the number of arguments that it takes at most.
 */
const ENDING_METHODS: Record<string, [number, Action]> = {
  verify: [0, (node) => node.assertion.assert()],
  during: [
    1,
    (node, [fn], trace) => {
      requireFunction(fn, 'during()');
      // The test may use the chain again, so the start of this block is marked on a copy.
      const clone = node.extend(node.check.plan, trace);
      clone.withdraw();
      clone.activate();
      return during(clone.assertion, 'An async during()', fn as () => unknown, () =>
        clone.deactivate(),
      );
    },
  ],
  eventually: [
    1,
    (node, [options]) => {
      const given = options as { timeout?: number } | undefined;
      const { timeout = 1000 } = checkOptions('eventually()', given, { timeout: 'number' });
      if (!(timeout >= 0 && timeout <= MAX_TIMEOUT)) {
        throw new LogUsageError(`A timeout is from 0 to ${MAX_TIMEOUT} ms, not ${timeout}.`);
      }
      node.activate();
      return eventually(node.assertion, timeout);
    },
  ],
};

/** Catches `.never;`: the test is a usage error unless the returned function gets called. */
export function requireCall(
  { sandbox, trace }: Pick<Check, 'sandbox' | 'trace'>,
  method: string,
): () => void {
  const uncalled: Pending = {
    settle() {
      const message = `.${method} was read but never called, so it checks nothing. Write .${method}().`;
      throw pointAt(new LogUsageError(message), trace());
    },
  };
  sandbox.pending.add(uncalled);
  return () => sandbox.pending.delete(uncalled);
}

/** Every member is a getter, so that reading one without calling it cannot go unnoticed. */
class Chain {
  readonly #node: ChainNode;

  constructor(node: ChainNode) {
    this.#node = node;
  }

  /** Notes that a test awaited the chain itself, so that a failure can suggest `eventually()`. */
  static noteAwait(chain: object): void {
    if (!(#node in chain)) return;
    // A runner also reads `then` of a chain that a test returns, but it ends that test at once.
    void Promise.resolve().then(() => (chain.#node.assertion.wasChainAwaited = true));
  }

  static {
    const define = (name: string, get: (this: Chain) => unknown): unknown =>
      Object.defineProperty(this.prototype, name, { get });

    for (const level of [...STANDARD, 'any']) {
      define(level, function select() {
        const node = this.#node;
        node.withdraw();
        const plan = withSelection(node.check.plan, onLevel('level', level));
        return new Chain(node.extend(plan, traceAbove(select, 1)));
      });
    }

    const steps = Object.entries(STEPS).map(
      ([name, [maxArgs, step]]): [string, [number, Action]] => [
        name,
        [
          maxArgs,
          (node, args, trace) =>
            new Chain(node.extend(step(node.check.plan, args, node.answers), trace)),
        ],
      ],
    );
    for (const [name, [maxArgs, act]] of [...steps, ...Object.entries(ENDING_METHODS)]) {
      define(name, function () {
        const node = this.#node;
        node.withdraw();
        const markCalled = requireCall(node.check, name);
        return function method(...args: unknown[]) {
          markCalled();
          refuseSurplus(name, maxArgs, args);
          return act(node, args, traceAbove(method, 1));
        };
      });
    }
  }
}

// Runners and printers read these from any value, so they are not misspelt steps.
const KEYS_READ_BY_TOOLS =
  /^(then|toJSON|inspect|href|asymmetricMatch|nodeType|tagName|hasAttribute|length|size)$/;

// In JavaScript, a misspelt last step would be undefined, and the rest would pass without it.
Object.setPrototypeOf(
  Chain.prototype,
  new Proxy(Object.prototype, {
    get(target, key, receiver) {
      if (key === 'then') Chain.noteAwait(receiver);
      const looksLikeStep =
        typeof key === 'string' && /^[a-z]+$/i.test(key) && !KEYS_READ_BY_TOOLS.test(key);
      if (!looksLikeStep || key in target) return Reflect.get(target, key, receiver);
      throw unknownStep(key, Object.getOwnPropertyNames(Chain.prototype).slice(1));
    },
  }),
);

export const chainOf = (node: ChainNode): LogExpectation =>
  new Chain(node) as unknown as LogExpectation;
