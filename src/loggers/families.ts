import type { Family, LoggerAdapter } from './adapter.js';
import { bunyan } from './bunyan.js';
import { consola } from './consola.js';
import { consoleFamily } from './console.js';
import { generic } from './generic.js';
import { log4js, log4jsModule } from './log4js.js';
import { loglevel } from './loglevel.js';
import { nest } from './nest.js';
import { pino } from './pino.js';
import { winston, winstonModule } from './winston.js';

const FAMILIES: readonly Family<object>[] = [
  pino,
  winstonModule,
  winston,
  bunyan,
  log4jsModule,
  log4js,
  loglevel,
  consola,
  nest,
  consoleFamily,
];

/** By shape, so that no logger is ever imported. */
export function adapterFor(logger: object): LoggerAdapter {
  return FAMILIES.find((family) => family.recognises(logger)) ?? generic;
}
