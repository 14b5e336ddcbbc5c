import { STANDARD, type StandardLevel } from '../records/levels.js';
import { merge } from '../util/snapshot.js';
import { type Fields, hasMethods, isError, isObject } from '../util/values.js';
import type { Family } from './adapter.js';
import { readAnyCall } from './generic.js';
import { errorIn, STANDARD_METHODS } from './helpers.js';

/** The SDK's logger, or the one that the API gives while no provider is set. */
interface OtelLogger {
  name?: string;
  instrumentationScope?: { name: string };
  _instrumentationScope?: { name: string };
}

interface Provider {
  _sharedState?: { loggers: Map<string, object> };
}

/** The level of a severity number. Each level has four of them, from 1. */
export function severityLevel(number: unknown): StandardLevel | undefined {
  return typeof number === 'number' ? STANDARD[Math.floor((number - 1) / 4)] : undefined;
}

const scopeOf = (logger: OtelLogger): OtelLogger['instrumentationScope'] =>
  logger._instrumentationScope ?? logger.instrumentationScope;

/**
 * The API's logger that does nothing has no state to know it by, and its class is not exported. A
 * user's class may have the same name, so its code must also have the API's own empty `emit`.
 */
function isNoopLogger({ constructor }: object): boolean {
  if (constructor?.name !== 'NoopLogger') return false;
  // In a build for ES5, the class's code does not include its methods.
  const code = [constructor, constructor.prototype?.emit].map(String);
  return code.some((it) => /\(_logRecord\)\s*\{\s*\}/.test(it));
}

export const openTelemetry: Family<OtelLogger> = {
  recognises: (logger) =>
    hasMethods(logger, 'emit') &&
    (isObject(scopeOf(logger)) || hasMethods(logger, '_getLogger') || isNoopLogger(logger)),
  // It has no level methods, but can log at each of these.
  levels: () => STANDARD_METHODS,
  read(_, __, [record]) {
    const { body, eventName, attributes, exception } = record as Fields;
    const { message, fields, error } = readAnyCall([body ?? eventName]);
    const all = merge([fields, attributes]);
    return { message, fields: all, error: [exception, error].find(isError) ?? errorIn(all) };
  },
  name: (logger) => scopeOf(logger)?.name ?? logger.name,
  attach(logger, spy) {
    spy.wrap(logger, 'emit', (_, args, proceed) => {
      const { severityNumber, severityText } = Object(args[0]) as Fields;
      const level = severityLevel(severityNumber) ?? String(severityText || 'info').toLowerCase();
      return spy.log(logger, level, args, proceed);
    });
  },
  independent: true,
};

export const openTelemetryProvider: Family<Provider> = {
  recognises: (provider) =>
    hasMethods(provider, 'getLogger') && isObject(provider._sharedState?.loggers),
  levels: () => STANDARD_METHODS,
  read: () => undefined,
  bindings: () => undefined,
  children: ['getLogger'],
  seesEveryLogger: () => true,
  attach(provider, spy) {
    for (const logger of provider._sharedState?.loggers.values() ?? []) spy.adopt(logger);
  },
};
