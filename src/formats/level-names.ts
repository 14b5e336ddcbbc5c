import { stripVTControlCharacters } from 'node:util';
import { type Level, LEVELS, STANDARD, standardLevel } from '../records/levels.js';

const ALIASES: Record<string, Level> = {
  information: LEVELS.info,
  log: LEVELS.info,
  err: LEVELS.error,
  severe: LEVELS.error,
  crit: LEVELS.fatal,
  panic: LEVELS.fatal,
};
// A line does not carry its logger's table, so these have the rank that is most usual.
const RANKS = { silly: 10, verbose: 15, http: 27, notice: 35, alert: 70, emerg: 80, mark: 90 };

const KNOWN = new Map<string, Level>([
  ...Object.entries(ALIASES),
  ...Object.entries(RANKS).map(([name, rank]) => [name, { name, rank }] as const),
]);

export const LEVEL_WORDS = [...STANDARD, 'warning', 'critical', ...KNOWN.keys()];

export const knownLevel = (key: string): Level | undefined => standardLevel(key) ?? KNOWN.get(key);

/** The level that a line names, if it names one. */
export function writtenLevel(value: unknown): Level | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const standard = standardLevel(String(value));
  if (standard) return standard;
  const name = stripVTControlCharacters(String(value)).trim().toLowerCase();
  // Below 10, numbers rise with severity in some loggers and fall in others.
  if (Number(name) < 10) return undefined;
  return knownLevel(name) ?? { name, rank: Number(name) };
}
