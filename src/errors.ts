import { AssertionError } from 'node:assert';

/** The build shortens the names of classes, and runners print these. */
function nameClass(type: { prototype: object }, value: string): void {
  for (const it of [type, type.prototype])
    Object.defineProperty(it, 'name', { value, writable: true, configurable: true });
}

/** A check on the logs failed. */
export class LogAssertionError extends AssertionError {
  static {
    nameClass(this, 'LogAssertionError');
  }

  constructor(message: string, diff?: { actual: unknown; expected: unknown }) {
    super({ message, ...diff, operator: 'fail' });
    this.name = 'LogAssertionError';
    // Mocha cuts a message of this shape at the colon whenever it draws a diff.
    if (/^[^:]+: expected/.test(message)) Object.assign(this, { showDiff: false });
  }
}

/** The library was used in a way that could hide a fault. The message names the fix. */
export class LogUsageError extends TypeError {
  static {
    nameClass(this, 'LogUsageError');
  }
}
