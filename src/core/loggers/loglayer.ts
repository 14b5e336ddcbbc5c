import { textOf } from '../printing/print.js';
import { STANDARD, type StandardLevel } from '../records/levels.js';
import type { LogContent } from '../records/record.js';
import { override } from '../util/patch.js';
import { merge, snapshot } from '../util/snapshot.js';
import { type Fields, hasMethods, isError } from '../util/values.js';
import type { Family } from './adapter.js';
import { agrees, baseWith, errorIn, STANDARD_METHODS, wrapOnPrototype } from './helpers.js';

interface LogLayer {
  _config: { prefix?: string; copyMsgOnOnlyError?: boolean };
  _isLoggingLazyError?: boolean;
  pluginManager: object;
  contextManager: { getContext(): Fields };
  logLevelManager: { isLevelEnabled(level: string): boolean };
  withError(error: unknown): object;
}

/** What `withMetadata` and `withError` return. */
interface Builder {
  structuredLogger: LogLayer;
  metadata: Fields;
  err: unknown;
}

interface Parts {
  messages?: readonly unknown[];
  metadata?: unknown;
  error?: unknown;
}

/** A tagged template's parts and values are one message. */
function joinTemplate([first, ...values]: readonly unknown[]): unknown[] | undefined {
  if (!Array.isArray(first) || !('raw' in first)) return undefined;
  return [String.raw({ raw: first }, ...values)];
}

function content(
  { _config: { prefix } }: LogLayer,
  { messages = [], metadata, error }: Parts,
): LogContent {
  const words = joinTemplate(messages) ?? messages;
  const fields = merge([snapshot(metadata)]);
  const found = [error, ...words].find(isError) ?? errorIn(fields);
  const text = words.length > 0 ? words.map(textOf).join(' ') : (found?.message ?? '');
  const message = prefix && typeof words[0] === 'string' ? `${prefix} ${text}` : text;
  return { message, fields, error: found };
}

/** The other methods that log, each with the level and the parts that its arguments give. */
const OTHER_METHODS: Record<
  string,
  (args: Fields[], logger: LogLayer) => [unknown, Parts] | undefined
> = {
  errorOnly: ([error, options]) => [options?.logLevel ?? 'error', { error }],
  metadataOnly: ([metadata, level]) => metadata && [level ?? 'info', { metadata }],
  raw: ([{ logLevel, messages, metadata, rootData, context, error } = {}]) => [
    logLevel,
    { messages: messages as unknown[], metadata: merge([context, metadata, rootData]), error },
  ],
  // Mixins call this one directly.
  _formatLog: ([{ logLevel, params, metadata, err } = {}]) => [
    logLevel,
    { messages: params as unknown[], metadata, error: err },
  ],
  // LogLayer's own complaint of a lazy value that threw.
  _processLog: ([level, messages, , , , error], logger) =>
    logger._isLoggingLazyError
      ? [level, { messages: messages as unknown as unknown[], error }]
      : undefined,
};

export const logLayer: Family<LogLayer> = {
  recognises: (logger) => hasMethods(logger, '_formatLog', 'withMetadata', 'errorOnly'),
  levels: () => STANDARD_METHODS,
  read: (logger, _, messages) => content(logger, { messages }),
  bindings: (logger) => logger.contextManager.getContext(),
  children: ['child'],
  // A child shares its parent's plugins. Either may have added to its context since.
  mayBeChild: (logger, other) =>
    other.pluginManager === logger.pluginManager &&
    agrees(logger.contextManager.getContext(), other.contextManager?.getContext()),
  attach(logger, spy) {
    if (!spy.given) return;
    const prototype = baseWith(logger, '_formatLog');
    wrapOnPrototype(spy, prototype, STANDARD);
    for (const [method, read] of Object.entries(OTHER_METHODS)) {
      if (!hasMethods(prototype, method)) continue;
      spy.wrap(prototype, method, (self, args, proceed) => {
        const [level, parts] = read(args as Fields[], self as LogLayer) ?? [];
        if (!parts) return proceed();
        return spy.log(self, String(level), args, proceed, () => content(self as LogLayer, parts));
      });
    }
    const builders = baseWith(logger.withError(undefined), 'formatLog');
    for (const level of STANDARD) {
      spy.wrap(builders, level, (self, args, proceed) => {
        const { structuredLogger: owner, metadata, err: error } = self as Builder;
        return spy.log(owner, level, args, proceed, (messages) =>
          content(owner, { messages, metadata, error }),
        );
      });
    }
  },
  finalWriteMethod: '_formatLog',
  open({ logLevelManager: manager }, method) {
    if (manager.isLevelEnabled(method)) return undefined;
    const opened = STANDARD.slice(STANDARD.indexOf(method as StandardLevel));
    const isEnabled = manager.isLevelEnabled.bind(manager);
    return override(
      manager,
      'isLevelEnabled',
      (level: StandardLevel) => opened.includes(level) || isEnabled(level),
    );
  },
  independent: true,
};
