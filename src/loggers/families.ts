import type { Family } from './adapter.js';
import { bunyan, bunyanPrototype } from './bunyan/calls.js';
import { consola } from './consola.js';
import { consoleFamily } from './console.js';
import { debug } from './debug.js';
import { autoMock, classPrototype, generic } from './generic.js';
import { log4js, log4jsModule } from './log4js/calls.js';
import { logLayer } from './loglayer.js';
import { loglevel } from './loglevel.js';
import { logTape } from './logtape.js';
import { nestPino, nestPinoLogger, nestWinston } from './nest-bridges.js';
import { nest } from './nest.js';
import { openTelemetry, openTelemetryProvider } from './opentelemetry.js';
import { pino, pinoPrototype } from './pino/calls.js';
import { powertools } from './powertools.js';
import { roarr } from './roarr.js';
import { tslog } from './tslog.js';
import { winston, winstonModule, winstonPrototype } from './winston/calls.js';

const FAMILIES: readonly Family<object>[] = [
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
  loglevel,
  consola,
  nestWinston,
  nestPino,
  nestPinoLogger,
  nest,
  logLayer,
  logTape,
  powertools,
  tslog,
  openTelemetry,
  openTelemetryProvider,
  roarr,
  debug,
  consoleFamily,
];

/** By shape, so that no logger is ever imported. */
export function adapterFor(logger: object): Family<object> {
  return FAMILIES.find((family) => family.recognises(logger)) ?? generic;
}
