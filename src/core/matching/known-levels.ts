import { LogUsageError } from '../errors.js';
import { clip, show } from '../printing/print.js';
import { type Level, levelKey, STANDARD, standardLevel } from '../records/levels.js';
import type { Source } from '../records/source.js';
import { isLevelCondition } from './conditions.js';
import type { Pattern } from './match.js';
import { contradiction } from './plan.js';

const namesIn = (sources: readonly Source[]): string[] => [
  ...new Set(sources.flatMap((source) => [...source.levels.values()].map((it) => clip(it.name)))),
];

function findInSources(key: string, sources: readonly Source[]): Level | undefined {
  return sources.find((source) => source.findLevel(key))?.findLevel(key);
}

export function isLevelName(text: string, sources: readonly Source[]): boolean {
  const key = text.toLowerCase();
  return (
    key === 'any' || (!/^\d+$/.test(key) && !!(standardLevel(key) ?? findInSources(key, sources)))
  );
}

/** A standard level, or one that some source has. `any` ranks below them all. */
export function resolveLevel(name: unknown, sources: readonly Source[]): Level {
  const key = levelKey(name);
  if (key === 'any') return { name: key, rank: -Infinity };
  const level = standardLevel(key) ?? findInSources(key, sources);
  if (level) return level;
  const names = [...new Set([...STANDARD, ...namesIn(sources)])].join(', ');
  throw new LogUsageError(`No source knows the level ${show(name)}. Use one of: ${names}.`);
}

/** Ranks the levels that a pattern names, and refuses those that no record could have. */
export function bindLevels(pattern: Pattern, sources: readonly Source[]): void {
  let exact: Level | undefined;
  let lowest: Level | undefined;
  for (const condition of pattern) {
    if (!isLevelCondition(condition)) continue;
    const level = resolveLevel(condition.wanted, sources);
    condition.rank = level.rank;
    if (condition.on === 'atOrAbove') {
      if (Number.isNaN(level.rank)) {
        throw new LogUsageError(
          `The rank of ${show(level.name)} is unknown. Select it by level().`,
        );
      }
      if (!lowest || level.rank > lowest.rank) lowest = level;
    } else if (sources.length > 0 && !findInSources(condition.wanted, sources)) {
      throw new LogUsageError(
        `No source of this check has a method for the level ${level.name}. Use one of: ` +
          `${namesIn(sources).join(', ')}; or map a method with the levels option of spyLogger.`,
      );
    } else if (exact && exact.name !== level.name) {
      throw contradiction(`be at both ${exact.name} and ${level.name}`);
    } else {
      exact = level;
    }
  }
  if (exact && lowest && exact.rank < lowest.rank) {
    throw contradiction(`be at ${exact.name} and also at ${lowest.name} or above`);
  }
}
