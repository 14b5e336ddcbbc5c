import { stripVTControlCharacters } from 'node:util';
import { type Level, STANDARD, standardLevel } from '../records/levels.js';
import { USUAL_LEVELS, usualLevel } from '../records/usual-levels.js';

export const LEVEL_WORDS = [...STANDARD, 'warning', 'critical', ...USUAL_LEVELS.keys()];

/** The level that a line names, if it names one. */
export function writtenLevel(value: unknown): Level | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const standard = standardLevel(String(value));
  if (standard) return standard;
  const name = stripVTControlCharacters(String(value)).trim().toLowerCase();
  // Below 10, numbers rise with severity in some loggers and fall in others.
  if (Number(name) < 10) return undefined;
  return usualLevel(name) ?? { name, rank: Number(name) };
}
