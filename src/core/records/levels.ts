import { LogUsageError } from '../errors.js';
import { kindOf } from '../printing/arguments.js';

export type StandardLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal';

/**
 * A standard level, one of a logger's own, or a rank from 10 for trace to 60 for fatal.
 * @example const level: LevelName = 'warn';
 */
export type LevelName = StandardLevel | (string & {}) | number;

export interface Level {
  readonly name: string;
  /** 10 is trace and 60 is fatal. NaN, which is neither above nor below, when it is unknown. */
  readonly rank: number;
}

export const STANDARD = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export const NO_LEVEL: Level = { name: '', rank: NaN };

interface Row {
  readonly rank: number;
  /** Other names that a test may use for it. */
  readonly aliases?: string;
  /**
   * Other names that a method or a line may use for it, unless the logger defines its own levels.
   */
  readonly usual?: string;
  /** Abbreviations that only a line may use for it. */
  readonly short?: string;
}

/** Every level that we know by name. */
const TABLE: Record<string, Row> = {
  trace: { rank: 10, short: 'trc trce vrb finest finer' },
  silly: { rank: 10 },
  verbose: { rank: 15 },
  debug: { rank: 20, short: 'dbg dbug debu fine' },
  http: { rank: 27 },
  info: { rank: 30, usual: 'information log', short: 'inf informational' },
  notice: { rank: 35 },
  warn: { rank: 40, aliases: 'warning', short: 'wrn warni' },
  error: { rank: 50, usual: 'err severe', short: 'erro eror err! fail' },
  fatal: { rank: 60, aliases: 'critical', usual: 'crit panic', short: 'ftl fata crt' },
  alert: { rank: 70 },
  emerg: { rank: 80 },
  emergency: { rank: 80 },
  mark: { rank: 90 },
};

const standard = new Map<string, Level>();
const usual = new Map<string, Level>();
const short = new Map<string, Level>();

for (const [name, row] of Object.entries(TABLE)) {
  const level = { name, rank: row.rank };
  const isStandard = STANDARD.includes(name as StandardLevel);
  for (const key of isStandard ? [name, `${row.rank}`, ...(row.aliases?.split(' ') ?? [])] : [])
    standard.set(key, level);
  for (const key of isStandard ? (row.usual?.split(' ') ?? []) : [name]) usual.set(key, level);
  for (const key of row.short?.split(' ') ?? []) short.set(key, level);
}

export const LEVELS = Object.fromEntries(
  STANDARD.map((name) => [name, standard.get(name)]),
) as Readonly<Record<StandardLevel, Level>>;

/** The names of the standard levels, with their aliases. */
export const STANDARD_NAMES = [...standard.keys()].filter((name) => !/\d/.test(name));

/** The other names that a logger without a table of levels may have as methods. */
export const USUAL_NAMES = [...usual.keys()];

export function standardLevel(name: string): Level | undefined {
  return standard.get(name) ?? standard.get(name.toLowerCase());
}

export const usualLevel = (name: string): Level | undefined =>
  standardLevel(name) ?? usual.get(name.toLowerCase());

/** The level that a word of a line names, in any letter case. */
export function levelOfWord(word: string): Level | undefined {
  return /^\d/.test(word) ? undefined : (usualLevel(word) ?? short.get(word.toLowerCase()));
}

/** The spelling under which sources list a level. */
export function levelKey(name: unknown): string {
  if ((typeof name !== 'string' && typeof name !== 'number') || name === '') {
    throw new LogUsageError(`Expected a level such as 'warn' or 'any', but got ${kindOf(name)}.`);
  }
  return standardLevel(String(name))?.name ?? String(name).toLowerCase();
}
