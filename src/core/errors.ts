import type { AssertionError } from 'node:assert';
import { host } from '#host';

// The annotation keeps `#host`, which only the build can resolve, out of the published types.
const BaseError: typeof AssertionError = host.AssertionError;

/**
 * A check on the logs failed.
 * @example assert.throws(() => assertLogged(logger), LogAssertionError);
 */
export class LogAssertionError extends BaseError {
  constructor(message: string, diff?: { actual: unknown; expected: unknown }) {
    super({ message, ...diff, operator: 'fail' });
    this.name = 'LogAssertionError';
    // Node 24 keeps its style of diff under this key, which Vitest would print as the diff itself.
    Reflect.deleteProperty(this, 'diff');
    // Mocha cuts a message of this shape at the colon whenever it draws a diff.
    if (/^[^:]+: expected/.test(message)) Object.assign(this, { showDiff: false });
  }
}

/**
 * The library was used in a way that could hide a fault. The message names the fix.
 * @example assert.throws(() => spyLogger({}), LogUsageError);
 */
export class LogUsageError extends TypeError {}

// Runners print these names, and a user's bundler may have shortened them.
for (const [value, type] of Object.entries({ LogAssertionError, LogUsageError })) {
  for (const it of [type, type.prototype])
    Object.defineProperty(it, 'name', { value, writable: true, configurable: true });
}
