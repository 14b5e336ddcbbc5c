import { stripVTControlCharacters } from 'node:util';
import {
  type Level,
  LEVELS,
  STANDARD,
  standardLevel,
  type StandardLevel,
} from '../records/levels.js';
import { USUAL_LEVELS, usualLevel } from '../records/usual-levels.js';

export const LEVEL_WORDS = [...STANDARD, 'warning', 'critical', ...USUAL_LEVELS.keys()];

const SHORT_NAMES: Record<StandardLevel, string> = {
  trace: 'trc trce vrb finest finer',
  debug: 'dbg dbug debu fine',
  info: 'inf informational',
  warn: 'wrn warni',
  error: 'erro eror err! fail',
  fatal: 'ftl fata crt',
};
const BY_SHORT_NAME = new Map(
  STANDARD.flatMap((level) =>
    SHORT_NAMES[level].split(' ').map((name) => [name, LEVELS[level]] as const),
  ),
);

/** The letters and signs that stand for a level. */
export const MARKS: Record<string, string> = {
  D: 'debug',
  I: 'info',
  W: 'warn',
  E: 'error',
  F: 'fatal',
  ℹ: 'info',
  '⚠': 'warn',
  '✖': 'error',
  '⨯': 'error',
  '✘': 'error',
  '✗': 'error',
  '❌': 'error',
  '⚙': 'debug',
};

const SYSLOG = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'];

/** The name of a syslog severity, from 0 to 7. */
export const syslogLevel = (severity: number): string | undefined => SYSLOG[severity];

/** The level that a word names, in any letter case. */
export function levelOfWord(word: string): Level | undefined {
  return /^\d/.test(word) ? undefined : (usualLevel(word) ?? BY_SHORT_NAME.get(word.toLowerCase()));
}

/** The level that a line names, if it names one. */
export function writtenLevel(value: unknown): Level | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const standard = standardLevel(String(value));
  if (standard) return standard;
  const name = stripVTControlCharacters(String(value)).trim().toLowerCase();
  // Below 10, numbers rise with severity in some loggers and fall in others.
  if (name === '' || Number(name) < 10) return undefined;
  return standardLevel(name) ?? levelOfWord(name) ?? { name, rank: Number(name) };
}
