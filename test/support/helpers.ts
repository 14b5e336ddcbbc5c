import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Writable } from 'node:stream';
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

/** A stream that keeps what is written to it, in `lines`. */
export function sink() {
  const lines = [];
  const write = (chunk, _, done) => {
    lines.push(String(chunk).trimEnd());
    done();
  };
  return Object.assign(new Writable({ write }), { lines });
}

/** A plain logger that keeps its calls, in `calls`. */
export function plainLogger() {
  const logger = { calls: [] };
  for (const level of ['debug', 'info', 'warn', 'error']) {
    logger[level] = (...args) => logger.calls.push([level, ...args]);
  }
  return logger;
}

/** The property descriptors of an object and its prototypes. */
export function descriptorsOf(object) {
  if (object === null || object === Object.prototype || object === Function.prototype) return [];
  return [
    Object.getOwnPropertyDescriptors(object),
    ...descriptorsOf(Object.getPrototypeOf(object)),
  ];
}

/** Compares descriptors, with values by identity. `changing` names those that logging changes. */
export function expectUntouched(object, before, changing = /^$/) {
  descriptorsOf(object).forEach((now, depth) => {
    const keys = (it) => Reflect.ownKeys(it).filter((key) => !changing.test(String(key)));
    expect(keys(now)).to.have.members(keys(before[depth]));
    for (const key of keys(now)) {
      for (const part of ['value', 'get', 'set', 'writable', 'enumerable', 'configurable']) {
        expect(now[key][part], `${part} of ${String(key)}`).to.equal(before[depth][key][part]);
      }
    }
  });
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'expect-logs-test-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(scratch, 'case-'));
