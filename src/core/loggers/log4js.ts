import { Patch } from '../util/patch.js';
import { getOrCreate, hasMethods, isObject } from '../util/values.js';
import type { Family, MethodLevel, SpyTools } from './adapter.js';
import { formatted } from './console.js';
import { ranked } from './helpers.js';

export interface Log4jsLevel {
  level: number;
  levelStr: string;
  constructor: Levels;
}

interface Levels {
  levels: Log4jsLevel[];
  getLevel(level: unknown): Log4jsLevel | undefined;
}

export interface Log4js {
  category: string;
  context: object;
  useCallStack: boolean;
  level: Log4jsLevel;
}

interface Log4jsModule {
  levels: Levels;
  getLogger(): Log4js;
  isConfigured?(): boolean;
  shutdown(): void;
}

export const methodOf = ({ levelStr }: Log4jsLevel): string =>
  levelStr.toLowerCase().replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

function levelsOf({ levels }: Levels): Record<string, MethodLevel> {
  const real = levels.filter(({ levelStr }) => levelStr !== 'ALL' && levelStr !== 'OFF');
  const nameOf = (level: Log4jsLevel): string => level.levelStr.toLowerCase();
  const ranks = ranked(
    Object.fromEntries(real.map((level) => [nameOf(level), level.level])),
    'higher is severer',
  );
  return Object.fromEntries(real.map((level) => [methodOf(level), ranks[nameOf(level)]!]));
}

function wrapLog(target: object, levels: Levels, spy: SpyTools): void {
  spy.wrap(target, 'log', (self, [first, ...args], proceed) => {
    const level = levels.getLevel(first);
    // Given no level, log4js calls `log` again with one.
    return level ? spy.log(self, methodOf(level), args, proceed) : proceed();
  });
}

export const log4js: Family<Log4js> = {
  recognises: (logger) => 'category' in logger && hasMethods(logger, '_log', 'addContext'),
  levels: (logger) => levelsOf(logger.level.constructor),
  read: (_, __, args) => formatted(args),
  name: (logger) => logger.category,
  bindings: (logger) => logger.context,
  namesCaller: (logger) => logger.useCallStack && 'by text',
  attach(logger, spy) {
    if (spy.given) wrapLog(logger, logger.level.constructor, spy);
  },
  // Setting the level would change the category, and each subcategory first used meanwhile.
  open(logger, method) {
    const opened = logger.level.constructor.levels.find((level) => methodOf(level) === method);
    if (!opened) return undefined;
    const prototype: object = Object.getPrototypeOf(logger);
    const patch = new Patch(logger, 'level').withContent({
      get() {
        const real: Log4jsLevel = Reflect.get(prototype, 'level', logger);
        return real.level < opened.level ? real : opened;
      },
      set: (level) => Reflect.set(prototype, 'level', level, logger),
    });
    patch.apply();
    return () => patch.undo();
  },
  independent: true,
};

const prototypes = new WeakMap<Log4jsModule, object>();

function findPrototype(module: Log4jsModule): object {
  const wasConfigured = module.isConfigured?.() ?? true;
  const prototype: object = Object.getPrototypeOf(module.getLogger());
  // Asking for a logger configures log4js, which is the program's to do.
  if (!wasConfigured) module.shutdown();
  return prototype;
}

/** Every `getLogger()` returns a new object, and only their prototype sees them all. */
export const log4jsModule: Family<Log4jsModule> = {
  recognises: (module) => hasMethods(module, 'getLogger', 'configure', 'connectLogger'),
  levels: (module) => levelsOf(module.levels),
  read: () => undefined,
  children: ['getLogger'],
  seesEveryLogger: () => true,
  childrenShareWrappers: true,
  isChild: (module, other) =>
    isObject(other) && Object.getPrototypeOf(other) === prototypes.get(module),
  attach(module, spy) {
    const prototype = getOrCreate(prototypes, module, findPrototype);
    wrapLog(prototype, module.levels, spy);
    // A guard comes before the call, and must see a level that `setLevel` opened.
    spy.wrap(prototype, 'isLevelEnabled', (self, _, proceed) => {
      spy.adopt(self);
      return proceed();
    });
  },
};
