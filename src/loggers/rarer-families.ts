import type { Family } from './adapter.js';
import { consola } from './consola.js';
import { logLayer } from './loglayer.js';
import { loglevel } from './loglevel.js';
import { logTape } from './logtape.js';
import { nestPino, nestPinoLogger, nestWinston } from './nest-bridges.js';
import { nest } from './nest.js';
import { openTelemetry, openTelemetryProvider } from './opentelemetry.js';
import { powertools } from './powertools.js';
import { roarr } from './roarr.js';
import { tslog } from './tslog.js';

/** These are loaded when a logger is of none of the common families. */
export const RARER_FAMILIES: readonly Family<object>[] = [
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
];
