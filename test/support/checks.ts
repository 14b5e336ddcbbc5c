import { expect, use } from 'chai';
import { LogAssertionError, LogUsageError, spyLogger, withLogSandbox } from 'expect-logs';
import logsChai from 'expect-logs/chai';
import sinonChai from 'sinon-chai';

use(sinonChai);
use(logsChai);

export { expect };

/** Runs `body` in a sandbox, with a stand-alone logger whose failures show no line numbers. */
export function passes(body, options) {
  return withLogSandbox(() => body(spyLogger(undefined, { callSite: false })), options);
}

/** What `fn` throws or rejects with. It must be of this class, and say this. */
export function thrown(type, wanted, fn) {
  const check = (error) => {
    if (!(error instanceof type)) throw error;
    if (wanted instanceof RegExp) expect(error.message).to.match(wanted);
    else expect(error.message).to.include(wanted);
    return error;
  };
  const missing = () => expect.fail(`no ${type.name} was thrown`);
  let result;
  try {
    result = fn();
  } catch (error) {
    return check(error);
  }
  return result instanceof Promise ? result.then(missing, check) : missing();
}

export const fails = (wanted, body, options) =>
  thrown(LogAssertionError, wanted, () => passes(body, options));

export const refuses = (wanted, body, options) =>
  thrown(LogUsageError, wanted, () => passes(body, options));

/** Whether the body's checks hold. Misuse still throws. */
export function holds(body, options) {
  try {
    passes(body, options);
    return true;
  } catch (error) {
    if (error instanceof LogAssertionError) return false;
    throw error;
  }
}

/** A template without its first line break and its indentation. */
export function text(strings, ...values) {
  const whole = String.raw(strings, ...values).replace(/^\n|(?<=\n) +$/g, '');
  return whole.replace(new RegExp(`^${/^ */.exec(whole)[0]}`, 'gm'), '');
}

export const wait = (ms = 5) => new Promise((resolve) => setTimeout(resolve, ms));
