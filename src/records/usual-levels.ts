import { type Level, LEVELS, standardLevel } from './levels.js';

const ALIASES: Record<string, Level> = {
  information: LEVELS.info,
  log: LEVELS.info,
  err: LEVELS.error,
  severe: LEVELS.error,
  crit: LEVELS.fatal,
  panic: LEVELS.fatal,
};

const RANKS = {
  silly: 10,
  verbose: 15,
  http: 27,
  notice: 35,
  alert: 70,
  emerg: 80,
  emergency: 80,
  mark: 90,
};

/** For a line or a logger that has no table of levels: what these names mean most often. */
export const USUAL_LEVELS: ReadonlyMap<string, Level> = new Map([
  ...Object.entries(ALIASES),
  ...Object.entries(RANKS).map(([name, rank]) => [name, { name, rank }] as const),
]);

export function usualLevel(name: string): Level | undefined {
  return standardLevel(name) ?? USUAL_LEVELS.get(name.toLowerCase());
}
