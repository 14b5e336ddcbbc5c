import type { StandardLevel } from '../records/levels.js';

type LogMethod = (...args: unknown[]) => void;

/** The logger that `spyLogger()` makes: it prints nothing. */
export interface SilentLogger extends Record<StandardLevel | 'log', LogMethod> {
  readonly name: string;
  child(bindings?: object): this;
  /** Always true, so that guarded logs are made. */
  isLevelEnabled(level: string): boolean;
}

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
    isLevelEnabled: () => true,
    child: (bindings?: { name?: unknown }) =>
      createSilentLogger(typeof bindings?.name === 'string' ? bindings.name : name),
  };
}
