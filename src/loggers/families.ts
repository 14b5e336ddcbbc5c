import { loadPart } from '../platform/fs.js';
import { isPlain } from '../util/values.js';
import type { Family } from './adapter.js';
import { bunyan, bunyanPrototype } from './bunyan/calls.js';
import { LEVEL_METHODS } from './children.js';
import { consoleFamily } from './console.js';
import { debug } from './debug.js';
import { autoMock, classPrototype, generic } from './generic.js';
import { log4js, log4jsModule } from './log4js/calls.js';
import { pino, pinoPrototype } from './pino/calls.js';
import type * as Rarer from './rarer-families.js';
import { winston, winstonModule, winstonPrototype } from './winston/calls.js';

const COMMON_FAMILIES: readonly Family<object>[] = [
  classPrototype,
  autoMock,
  pinoPrototype,
  pino,
  winstonPrototype,
  winstonModule,
  winston,
  bunyanPrototype,
  bunyan,
  log4jsModule,
  log4js,
  debug,
  consoleFamily,
];

export const rarerPart = loadPart<typeof Rarer>('families');

const BARE_KEYS = new Set([...LEVEL_METHODS, 'name', 'child', 'isLevelEnabled']);

/** A hand-made fake, or the silent logger. Each family is known by a member that this lacks. */
const isBare = (logger: object): boolean =>
  isPlain(logger) && Object.getOwnPropertyNames(logger).every((key) => BARE_KEYS.has(key));

/** By shape, so that no logger is ever imported. */
export function adapterFor(logger: object): Family<object> {
  if (isBare(logger)) return generic;
  const fits = (family: Family<object>): boolean => family.recognises(logger);
  return COMMON_FAMILIES.find(fits) ?? rarerPart().RARER_FAMILIES.find(fits) ?? generic;
}
