import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sinon from 'sinon';
import { expect, passes } from './checks';
import { newFolder } from './folders';

export const SECRET = 'Zq7-open-sesame-Xw9';

/** All that the library prints for a body that fails: the error, its diff, `live` and `file`. */
export function printedBy(body, options = {}, file = undefined) {
  const stderr = sinon.stub(process.stderr, 'write');
  let error;
  try {
    passes(body, { live: true, show: 'always', file, ...options });
  } catch (thrown) {
    error = thrown;
  } finally {
    stderr.restore();
  }
  expect(error?.name).to.match(/^Log(Assertion|Usage)Error$/);
  const written = file ? readFileSync(file, 'utf8') : '';
  return [error.stack, error.actual, error.expected, stderr.args, written].flat(2).join('\n');
}

export function expectHidden(body, options = {}, secret = /Zq7|sesame|Xw9/) {
  const printed = printedBy(body, options, join(newFolder(), 'run.log'));
  expect(printed).not.to.match(secret);
  expect(printed).to.include('[Redacted]');
  return printed;
}
