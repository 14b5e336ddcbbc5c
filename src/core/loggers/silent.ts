import type { StandardLevel } from '../records/levels.js';
import { valueAt } from '../util/values.js';

type LogMethod = (...args: unknown[]) => void;

/**
 * The logger that `spyLogger()` makes: it prints nothing.
 * @example const logger: SilentLogger = spyLogger();
 */
export interface SilentLogger extends Record<StandardLevel | 'log', LogMethod> {
  readonly name: string;
  child(bindings?: object): this;
  /** Always true, so that guarded logs are made. */
  isLevelEnabled(level: string): boolean;
}

const alwaysTrue = (): boolean => true;

export const isSilentLogger = (logger: object): boolean =>
  valueAt(logger, 'isLevelEnabled') === alwaysTrue;

export function createSilentLogger(name = ''): SilentLogger {
  const nothing = (): void => {};
  return {
    name,
    trace: nothing,
    debug: nothing,
    info: nothing,
    warn: nothing,
    error: nothing,
    fatal: nothing,
    log: nothing,
    isLevelEnabled: alwaysTrue,
    child: (bindings?: { name?: unknown }) =>
      createSilentLogger(typeof bindings?.name === 'string' ? bindings.name : name),
  };
}
