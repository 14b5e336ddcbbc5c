import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';

export type StandardLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal';

/** A standard level in any letter case, an alias (`warning`, 40), or a logger's own level. */
export type LevelName = StandardLevel | (string & {}) | number;

export interface Level {
  readonly name: string;
  /** 10 is trace and 60 is fatal. NaN, which is neither above nor below, when it is unknown. */
  readonly rank: number;
}

export const STANDARD = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export const NO_LEVEL: Level = { name: '', rank: NaN };

export const LEVELS: Readonly<Record<StandardLevel, Level>> = {
  trace: { name: 'trace', rank: 10 },
  debug: { name: 'debug', rank: 20 },
  info: { name: 'info', rank: 30 },
  warn: { name: 'warn', rank: 40 },
  error: { name: 'error', rank: 50 },
  fatal: { name: 'fatal', rank: 60 },
};

const byKey = new Map<string, Level>([
  ...Object.entries(LEVELS),
  ...Object.values(LEVELS).map((level) => [String(level.rank), level] as const),
  ['warning', LEVELS.warn],
  ['critical', LEVELS.fatal],
]);

export function standardLevel(name: string): Level | undefined {
  return byKey.get(name) ?? byKey.get(name.toLowerCase());
}

/** The spelling under which sources list a level. */
export function levelKey(name: unknown): string {
  if ((typeof name !== 'string' && typeof name !== 'number') || name === '') {
    throw new LogUsageError(`Expected a level such as 'warn' or 'any', but got ${show(name)}.`);
  }
  return standardLevel(String(name))?.name ?? String(name).toLowerCase();
}

/** Whether a logger's name is `ancestor`, or lies below it as `a.b` or `a:b`. */
export function isNamed(name: string, ancestor: string): boolean {
  return name.startsWith(ancestor) && /^[.:]?$/.test(name.charAt(ancestor.length));
}
