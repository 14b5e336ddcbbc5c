import { LogUsageError } from '../errors.js';
import type { MethodLevel } from '../loggers/adapter.js';
import { cached } from '../loggers/helpers.js';
import { show } from '../printing/print.js';
import { type Level, levelKey, standardLevel } from '../records/levels.js';

type Methods = Readonly<Record<string, MethodLevel>>;

export interface MethodTable {
  readonly byMethod: ReadonlyMap<string, Level>;
  /** By `levelKey`. */
  readonly levels: ReadonlyMap<string, Level>;
}

function build(methods: Methods): MethodTable {
  const byMethod = new Map<string, Level>();
  const levels = new Map<string, Level>();
  for (const [method, given] of Object.entries(methods)) {
    const name = typeof given === 'object' ? given?.level : given;
    const key = levelKey(name);
    const own = typeof given === 'object' ? { name: given.level, rank: given.rank } : undefined;
    const level = standardLevel(key) ?? own ?? levels.get(key);
    if (!level) {
      throw new LogUsageError(
        `The method ${show(method)} is mapped to ${show(name)}, which is no level. ` +
          'Use a standard one, or { level, rank } for a level of its own.',
      );
    }
    byMethod.set(method, level);
    levels.set(key, level);
  }
  const log = byMethod.get('log');
  if (log && !levels.has('log')) levels.set('log', log);
  return { byMethod, levels };
}

const shared = cached(build);

/** The levels of an adapter's methods, and of those that the `levels` option adds or changes. */
export function tableOf(methods: Methods, extra: Methods | undefined): MethodTable {
  return extra ? build({ ...methods, ...extra }) : shared(methods);
}
