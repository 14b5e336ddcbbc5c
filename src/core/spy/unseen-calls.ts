import { LogUsageError } from '../errors.js';
import { publishUnseen } from '../sandbox/recorder.js';
import { interceptLevelMethod } from './record-call.js';
import type { Spy } from './spy.js';
import type { LazyStub } from './sinon/stub.js';
import type { Interception, Role } from './spied-method.js';

export function reportUnseen(source: Spy, method: string, cause: 'mock' | 'restore'): void {
  if (cause === 'restore') {
    source.error ??= new LogUsageError(
      `The method ${method} of ${source.label} was replaced after spyLogger(), so calls may have ` +
        'gone unrecorded. Restore earlier mocks, and set the level, before spying.',
    );
    return;
  }
  // Any other method that records depend on, such as `write`, carries every level.
  const own = source.methods.get(method);
  const levels = own && method !== 'log' ? [own] : source.levels.values();
  for (const level of levels) publishUnseen(source, level, method);
}

/** What our function in the place of `logger.info` does. */
export class LevelRole implements Role {
  constructor(
    private readonly source: Spy,
    private readonly method: string,
  ) {}

  intercept(call: Interception): unknown {
    return interceptLevelMethod(this.source, this.method, call);
  }

  framesToCapture(toCaller: number): number | undefined {
    return this.source.framesToCapture(toCaller);
  }

  stub(): LazyStub | undefined {
    return this.source.stubOf(this.method);
  }

  onUnseen(cause: 'mock' | 'restore'): void {
    reportUnseen(this.source, this.method, cause);
  }

  isReplacedByLogger(): boolean {
    return this.source.family.replacesMethods?.(this.source.logger) ?? false;
  }
}
