import { LogUsageError } from '../errors.js';
import { show } from './print.js';

type StandardLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal';

/** A standard level in any letter case, an alias (`warning`, 40), or a logger's own level. */
export type LevelName = StandardLevel | (string & {}) | number;

export interface Level {
  readonly name: string;
  /** 10 is trace and 60 is fatal. NaN, which is neither above nor below, when it is unknown. */
  readonly rank: number;
}

export const STANDARD = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export const NO_LEVEL: Level = { name: '', rank: NaN };

const byKey = new Map<string, Level>();
STANDARD.forEach((name, index) => {
  const level = { name, rank: (index + 1) * 10 };
  byKey.set(name, level).set(String(level.rank), level);
});
byKey.set('warning', byKey.get('warn')!).set('critical', byKey.get('fatal')!);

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
