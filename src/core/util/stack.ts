import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface CallSite {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A captured stack. V8 formats it, through any source maps, only when `stack` is read. */
export interface Trace {
  readonly stack?: unknown;
  /** Its first frame in the program, once that is known. */
  site?: CallSite;
}

/** This code runs from `dist/parts`, and a source map leads from there to `src`. */
const OWN_FOLDERS = [join(__dirname, '..'), join(__dirname, '../../src')].map(
  (folder) => folder + sep,
);

/** A frame in one of these packages is never the place that logged, or that declared a check. */
const LIBRARIES = [
  'pino',
  'winston',
  'bunyan',
  'log4js',
  'loglevel',
  'consola',
  '@nestjs/common',
  'nest-winston',
  'nestjs-pino',
  'loglayer',
  '@logtape/logtape',
  '@aws-lambda-powertools/logger',
  'tslog',
  '@opentelemetry/(?:api|sdk)-logs',
  'roarr',
  'debug',
  'chai',
  'sinon',
  'jest-mock',
  '@vitest/spy',
  'tinyspy',
];
const LIBRARY_FRAME = new RegExp(
  `/node_modules/(?:${LIBRARIES.join('|')})/`.replaceAll('/', '[\\\\/]'),
);

export const isOwnFile = (file: string): boolean => OWN_FOLDERS.some((it) => file.startsWith(it));

export const isOwnFrame = (frame: string): boolean => OWN_FOLDERS.some((it) => frame.includes(it));

export function traceAbove(top: (...args: never[]) => unknown, depth = 6): Trace {
  const limit = Error.stackTraceLimit;
  const trace = {};
  Error.stackTraceLimit = depth;
  Error.captureStackTrace(trace, top);
  Error.stackTraceLimit = limit;
  return trace;
}

function parse(frame: string): CallSite | undefined {
  const [, inBrackets, bare, line, column] =
    /^\s+at (?:.*? \((.+)|(?:async )?(.+)):(\d+):(\d+)\)?$/.exec(frame) ?? [];
  const place = inBrackets ?? bare;
  if (!place || place.startsWith('node:')) return undefined;
  const file = place.startsWith('file:') ? fileURLToPath(place) : place;
  if (isOwnFile(file) || LIBRARY_FRAME.test(file)) return undefined;
  return { file, line: Number(line), column: Number(column) };
}

/** The frames from the first one in the user's code. */
function userFrames(trace: Trace): string[] {
  const frames = String(trace.stack).split('\n');
  const first = frames.findIndex(parse);
  return first < 0 ? [] : frames.slice(first);
}

export function callSiteOf(trace: Trace): CallSite | undefined {
  return parse(userFrames(trace)[0] ?? '');
}

/** For a call from a package, such as a warning of React, the nearest frame of the program. */
export function programSiteOf(trace: Trace): CallSite | undefined {
  const isInPackage = (site?: CallSite): boolean =>
    !site || /[\\/]node_modules[\\/]/.test(site.file);
  const sites = userFrames(trace).map(parse);
  return isInPackage(sites[0]) ? sites.find((site) => !isInPackage(site)) : undefined;
}

/** Makes an error point at the line that declared a check. */
export function pointAt<E extends Error>(error: E, trace: Trace | undefined): E {
  const frames = trace ? userFrames(trace).filter((frame) => !isOwnFrame(frame)) : [];
  error.stack = [`${error.name}: ${error.message}`, ...frames].join('\n');
  return error;
}
