/// <reference types="chai" preserve="true" />
import { requireCall } from '../core/expect/chain.js';
import { assertHasLogged, assertLogs, type MatcherCall } from '../core/expect/matcher-bridge.js';
import type { LogMatch } from '../core/matching/match.js';
import { currentSandbox } from '../core/sandbox/ownership.js';
import { traceAbove } from '../core/util/stack.js';
import type { LogSource } from '../core/views/selection.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how Chai's types are extended
  namespace Chai {
    interface Assertion {
      /** The source has such a record. */
      logged(match?: LogMatch): Assertion;
      /** Calling the function logs such a record. Await it if the function is async. */
      log(match?: LogMatch, source?: LogSource): Assertion & PromiseLike<unknown>;
    }
  }
}

/**
 * The Chai plugin.
 * @example chai.use(logsChai); expect(logger).to.have.logged('started');
 */
export function logsChai({ Assertion }: Chai.ChaiStatic, { flag }: Chai.ChaiUtils): void {
  function add(name: string, word: (call: MatcherCall) => unknown): void {
    function read(this: object): void {
      const trace = traceAbove(read, 8);
      flag(
        this,
        'logsCalled',
        requireCall({ sandbox: currentSandbox(), trace: () => trace }, name),
      );
    }
    function call(this: object, ...args: unknown[]): unknown {
      flag(this, 'logsCalled')?.();
      return word({
        name,
        subject: flag(this, 'object'),
        args,
        isNegated: Boolean(flag(this, 'negate')),
        // Vitest's `expect` is Chai's, and counts each of its own calls.
        isCounted: Boolean(flag(this, 'vitest-test')),
        trace: traceAbove(call, 8),
      });
    }
    Assertion.addChainableMethod(name, call, read);
  }

  add('logged', assertHasLogged);
  add('log', (call) => assertLogs(call, 'to.log'));
}
