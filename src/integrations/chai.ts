/// <reference types="chai" preserve="true" />
import { LogUsageError } from '../errors.js';
import { requireCall } from '../expect/chain.js';
import type { Check } from '../expect/check.js';
import { checkOf, planFor, refuseUndefinedMatch } from '../expect/expect-logs.js';
import { refuseSurplus } from '../expect/steps.js';
import { during } from '../expect/waiting.js';
import { isLevelName } from '../matching/known-levels.js';
import type { LogMatch } from '../matching/match.js';
import { show } from '../records/print.js';
import { traceAbove } from '../records/stack.js';
import { requireFunction } from '../records/values.js';
import { currentSandbox } from '../sandbox/ownership.js';
import {
  EVERYTHING,
  type LogSource,
  type Selection,
  selectionOf,
  sourcesIn,
} from '../views/selection.js';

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
  type Word = (
    subject: unknown,
    args: unknown[],
    check: (selection: Selection) => Check,
  ) => unknown;

  function add(name: string, most: number, word: Word): void {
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
      refuseSurplus(name, most, args);
      if (!flag(this, 'negate')) refuseUndefinedMatch(args, 0);
      const [match] = args;
      const trace = traceAbove(call, 8);
      return word(flag(this, 'object'), args, (selection) => {
        if (
          typeof match === 'string' &&
          isLevelName(match, sourcesIn(selection, currentSandbox()))
        ) {
          throw new LogUsageError(
            `${show(match)} could be a level or a message. ` +
              `Write { level: ${show(match)} } or { message: ${show(match)} }.`,
          );
        }
        return checkOf(selection, planFor(selection, !!flag(this, 'negate'), 'any', match), trace);
      });
    }
    Assertion.addChainableMethod(name, call, read);
  }

  add('logged', 1, (source, _, check) => void check(selectionOf(source)).assert());
  add('log', 2, (fn, args, check) => {
    requireFunction(fn, 'expect(fn).to.log()');
    const selection = args.length > 1 ? selectionOf(args[1]) : EVERYTHING;
    const result = during(check(selection), 'An async to.log()', fn as () => unknown);
    return result instanceof Promise ? result : undefined;
  });
}
