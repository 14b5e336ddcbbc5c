import { textOf } from '../printing/print.js';
import type { LogContent } from '../records/record.js';
import { override } from '../util/patch.js';
import { merge, snapshot, splitGetters } from '../util/snapshot.js';
import { type Fields, hasMethods, isError } from '../util/values.js';
import type { Family } from './adapter.js';
import { agrees, baseWith, errorIn } from './helpers.js';

interface Powertools {
  level: number;
  powertoolsLogData: { serviceName: string };
  getLogFormatter(): object;
  getLevelName(): string;
  setLogLevel(name: string): void;
  getPersistentLogAttributes(): Fields;
  createAndPopulateLogItem(level: number, input: unknown, extra: readonly unknown[]): LogContent;
}

const NUMBERS: Record<string, number> = {
  trace: 6,
  debug: 8,
  info: 12,
  warn: 16,
  error: 20,
  critical: 24,
};
const METHODS = Object.fromEntries(Object.keys(NUMBERS).map((method) => [method, method]));

/** A formatter that gives the message and the keys as they are, before any is renamed. */
const READER = {
  formatAttributes: ({ message }: Fields, keys: Fields): LogContent => ({
    message: textOf(message),
    fields: snapshot(keys),
    error: errorIn(keys),
  }),
};

export const powertools: Family<Powertools> = {
  recognises: (logger) => hasMethods(logger, 'processLogItem', 'createChild', 'appendKeys'),
  levels: () => METHODS,
  read(logger, method, args) {
    const parts = args.map(splitGetters);
    const [input, ...extra] = parts.map(({ values }) => values);
    // Appended keys are private, and show only in an item that the logger makes.
    const undo = override(logger, 'getLogFormatter', () => READER);
    try {
      const content = logger.createAndPopulateLogItem(NUMBERS[method] ?? 0, input, extra);
      content.fields = merge([content.fields, ...parts.map(({ getters }) => getters)]);
      return isError(input) ? { ...content, error: input } : content;
    } finally {
      undo();
    }
  },
  name: (logger) => logger.powertoolsLogData.serviceName,
  bindings: () => undefined,
  children: ['createChild'],
  // A child is given its parent's formatter.
  mayBeChild: (logger, other) =>
    other.getLogFormatter?.() === logger.getLogFormatter() &&
    agrees(logger.getPersistentLogAttributes(), other.getPersistentLogAttributes?.()),
  attach(logger, spy) {
    if (!spy.given) return;
    const prototype = baseWith(logger, 'processLogItem');
    spy.wrap(prototype, 'processLogItem', (self, [number, input, extra], proceed) => {
      const method = Object.keys(NUMBERS).findLast((it) => (NUMBERS[it] ?? 0) <= Number(number));
      return spy.log(self, method ?? 'trace', [input, ...(extra as unknown[])], proceed);
    });
  },
  open(logger, method) {
    if (logger.level <= (NUMBERS[method] ?? 0)) return undefined;
    const before = logger.getLevelName();
    logger.setLogLevel(method.toUpperCase());
    return () => {
      if (logger.level === NUMBERS[method]) logger.setLogLevel(before);
    };
  },
  independent: true,
};
