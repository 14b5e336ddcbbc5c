import { host } from '#host';
import { textOf } from '../printing/print.js';
import type { LogContent } from '../records/record.js';
import { override, type Undo, undoAll } from '../util/patch.js';
import { merge, snapshot, splitGetters } from '../util/snapshot.js';
import { type Fields, hasMethods, isError } from '../util/values.js';
import type { Family } from './adapter.js';
import { baseWith, errorIn, includesAll, STANDARD_METHODS, wrapOnPrototype } from './helpers.js';

/** A logger of a category, or what `with()` returns, which has `logger` and `properties` too. */
interface LogTape {
  category: readonly string[];
  parent: LogTape | null;
  logger?: LogTape;
  properties?: Fields;
  lowestLevel: string | null;
  captureSourceLocation?(level: string): unknown;
  with(properties: object): LogTape;
  isEnabledFor(level: string): boolean;
  log(level: string, message: string, properties: unknown): void;
  logLazily(level: string, callback: unknown, properties: unknown): void;
  logTemplate(level: string, parts: unknown, values: unknown[], properties: unknown): void;
}

interface TapeRecord {
  level: string;
  /** Text and values, in turn. */
  message: readonly unknown[];
  properties: Fields;
}

const ORDER = ['trace', 'debug', 'info', 'warning', 'error', 'fatal'];
const METHODS = { ...STANDARD_METHODS, warning: 'warn' };

const tapeLevel = (method: string): string => (method === 'warn' ? 'warning' : method);

function readRecord({ message, properties }: TapeRecord): LogContent {
  const fields = merge([snapshot(properties)]);
  return { message: message.map(textOf).join(''), fields, error: errorIn(fields) };
}

/** The properties of a call, which may be an error, or a function that makes them. */
function propertiesOf(given: unknown): object {
  const value: unknown = typeof given === 'function' ? given() : given;
  if (!host.types.isPromise(value)) return isError(value) ? { error: value } : Object(value);
  value.catch(() => {});
  return {};
}

function templateOf(first: unknown, second: unknown): [template: string, properties: object] {
  if (typeof first === 'string') return [first, propertiesOf(second)];
  if (!isError(first)) return ['{*}', propertiesOf(first)];
  return ['{error.message}', merge([propertiesOf(second), { error: first }])];
}

/** LogTape itself fills in the placeholders, on a stand-in that keeps the record and drops none. */
function readCall(
  logger: LogTape,
  method: string,
  [first, ...values]: readonly unknown[],
): LogContent | undefined {
  const level = tapeLevel(method);
  // The logger will call this function, which may be async, and `emit` then gives the record.
  const isLazy = typeof values[0] === 'function' && !Array.isArray(first);
  if (isLazy && logger.isEnabledFor(level)) return undefined;
  let content: LogContent | undefined;
  const standIn: LogTape = Object.create(logger.logger ?? logger, {
    isCertainlyDropped: { value: () => false },
    emit: { value: (record: TapeRecord) => (content = readRecord(record)) },
  });
  const bound = logger.properties;
  if (typeof first === 'function') standIn.logLazily(level, first, bound);
  else if (Array.isArray(first)) standIn.logTemplate(level, first, values, bound);
  else {
    const [template, given] = templateOf(first, values[0]);
    const all = merge([bound, given]);
    // Only a placeholder is a reason to run a getter.
    const { values: properties, getters } = template.includes('{')
      ? { values: all }
      : splitGetters(all);
    standIn.log(level, template, properties);
    if (content && getters) content.fields = merge([content.fields, getters]);
  }
  return content;
}

export const logTape: Family<LogTape> = {
  recognises: (logger) =>
    hasMethods(logger, 'logTemplate', 'getChild') && Array.isArray(logger.category),
  levels: () => METHODS,
  read: readCall,
  name: (logger) => logger.category.join('.'),
  // A record's properties have them already.
  bindings: () => undefined,
  namesCaller: (logger, method) =>
    !!(logger.logger ?? logger).captureSourceLocation?.(tapeLevel(method)) && 'by text',
  children: ['with', 'getChild'],
  isChild: (logger, other: Partial<LogTape>) =>
    logTape.recognises(other) &&
    logger.category.every((part, index) => part === other.category?.[index]) &&
    (!logger.logger || (includesAll(other.properties, logger.properties) && 'logger' in other)),
  seesEveryLogger: (logger) => !logger.logger && logger.category.length === 0,
  attach(logger, spy) {
    if (!spy.given) return;
    const bound = (baseWith(logger, 'with') as LogTape).with.call(logger, {});
    for (const prototype of [baseWith(logger.logger ?? logger, 'emit'), baseWith(bound, 'emit')]) {
      wrapOnPrototype(spy, prototype, Object.keys(METHODS));
      spy.wrap(prototype, 'emit', (self, args, proceed) => {
        const record = args[0] as TapeRecord;
        const caller = spy.callingLogger() as LogTape | undefined;
        const owner = caller?.logger === self ? caller : self;
        const properties = (): Fields => ({
          ...(owner as LogTape).properties,
          ...record.properties,
        });
        // A logger from `with()` passes its record on to another `emit`. A `proceed` of our own keeps
        // this one from counting as the final write.
        const next = 'logger' in self ? () => proceed() : proceed;
        return spy.log(owner, record.level, args, next, () =>
          readRecord({ ...record, properties: properties() }),
        );
      });
    }
  },
  finalWriteMethod: 'emit',
  open(logger, method) {
    const level = tapeLevel(method);
    const undos: Undo[] = [];
    for (let at: LogTape | null = logger.logger ?? logger; at; at = at.parent) {
      const { lowestLevel } = at;
      if (lowestLevel === null || ORDER.indexOf(lowestLevel) > ORDER.indexOf(level))
        undos.push(override(at, 'lowestLevel', level));
    }
    return undoAll(undos);
  },
  independent: true,
};
