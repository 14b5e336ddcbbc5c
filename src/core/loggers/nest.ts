import { nodeFeatures } from '../node-features.js';
import { textOf } from '../printing/print.js';
import type { LogContent } from '../records/record.js';
import { override, type Undo, undoAll } from '../util/patch.js';
import { merge } from '../util/snapshot.js';
import { framesOf, packageOf, traceAbove } from '../util/stack.js';
import { hasMethods, isError, isPlain, isReference, valueAt } from '../util/values.js';
import type { Family } from './adapter.js';
import { errorIn, wrapOnPrototype } from './helpers.js';

/** The `Logger` class, one of its instances, or a `ConsoleLogger`. */
interface Nest {
  context?: string;
  options?: { logLevels?: string[] };
  staticInstanceRef?: Nest;
  isLevelEnabled?(level: string): boolean;
}

type LoggerClass = Nest & {
  new (): { registerLocalInstanceRef(): Nest };
  prototype: object;
  isLevelEnabled(level: string): boolean;
};

const ORDER = ['verbose', 'debug', 'log', 'warn', 'error', 'fatal'];
export const NEST_METHODS = {
  ...Object.fromEntries(ORDER.map((level) => [level, level])),
  verbose: { level: 'verbose', rank: 10 },
  log: 'info',
};

const isClass = (logger: object): logger is LoggerClass => hasMethods(logger, 'overrideLogger');
const isInstance = (logger: object): boolean => 'localInstance' in logger;
const isStack = (value: unknown): boolean =>
  typeof value === 'string' && /\n\s+at .+:\d+:\d+/.test(value);

const LOGGER_FILE = /[\\/]services[\\/]logger\.service\.\w+$/;

/** An app may have a file of the same name, and NestJS may be installed under an alias. */
function isNestLoggerFile(file: string): boolean {
  const name = LOGGER_FILE.test(file) ? packageOf(file) : undefined;
  if (name === undefined) return false;
  return name === '@nestjs/common' || definesNestLogger(file);
}

/** The files for which the search below has succeeded, as it is too slow for every call. */
const aliasedLoggerFiles = new Set<string>();

function definesNestLogger(file: string): boolean {
  if (aliasedLoggerFiles.has(file)) return true;
  const exactPath = new RegExp(`^${file.replace(/[^\w/]/g, '\\$&')}$`);
  const Logger = nodeFeatures.loadedModules?.(exactPath)[0]?.Logger;
  const isNests = isReference(Logger) && Object.hasOwn(Logger, 'overrideLogger');
  if (isNests) aliasedLoggerFiles.add(file);
  return isNests;
}

/** Only the stack shows that a call comes from NestJS's `Logger`, which appends a context to it. */
export function isCalledByNest(): boolean {
  const trace = traceAbove(isCalledByNest, 25);
  // Parsing the frames is slow, and most stacks have no such file.
  if (!String(trace.stack).includes('logger.service.')) return false;
  return framesOf(trace).some(({ file }) => isNestLoggerFile(file));
}

function wordOf(value: unknown): string {
  if (isError(value)) return value.message;
  if (typeof value !== 'function') return textOf(value);
  return String(value).startsWith('class ') ? value.name : wordOf(value());
}

export function readNestCall(
  logger: Nest,
  method: string,
  [first, ...rest]: readonly unknown[],
): LogContent {
  const takeString = (): string | undefined =>
    typeof rest.at(-1) === 'string' ? (rest.pop() as string) : undefined;
  // An instance with a context appends it, so none of the caller's arguments is one.
  const appended = isInstance(logger) && !!logger.context;
  let stack = method === 'error' && !appended && isStack(rest.at(-1)) ? takeString() : undefined;
  const name = appended ? undefined : takeString();
  const objects = rest.filter(isPlain);
  rest = rest.filter((arg) => arg !== undefined && !isPlain(arg));
  if (method === 'error') stack ??= takeString();
  // An object in the message's place is an entry, as NestJS's JSON output and its bridges take it.
  const entry = isPlain(first) ? first : undefined;
  const text = entry && (valueAt(entry, 'message') ?? valueAt(entry, 'msg'));
  const words = [typeof text === 'string' ? text : first, ...rest.filter((arg) => !isError(arg))];
  const fields = merge([entry, ...objects, stack && { stack }]);
  const error = [first, ...rest].find(isError) ?? errorIn(fields);
  return { message: words.map(wordOf).join(' '), name, fields, error };
}

function openOutput(output: Nest, method: string): Undo | false | undefined {
  if (!output.options || output.isLevelEnabled?.(method) !== false) return undefined;
  return override(output.options, 'logLevels', ORDER.slice(ORDER.indexOf(method)));
}

function openClass(Logger: LoggerClass, method: string): Undo {
  const isDisabled = !Logger.isLevelEnabled(method);
  return undoAll([
    isDisabled && override(Logger, 'logLevels', ORDER.slice(ORDER.indexOf(method))),
    // `overrideLogger(false)` leaves no output at all.
    Logger.staticInstanceRef
      ? openOutput(Logger.staticInstanceRef, method)
      : override(Logger, 'staticInstanceRef', new Logger().registerLocalInstanceRef()),
  ]);
}

export const nest: Family<Nest> = {
  recognises: (logger) =>
    hasMethods(logger, 'log', 'verbose') &&
    (isClass(logger) || isInstance(logger) || hasMethods(logger, 'setLogLevels', 'printMessages')),
  levels: () => NEST_METHODS,
  read: readNestCall,
  name: (logger) => logger.context,
  isChild: (logger, other) => isClass(logger) && other instanceof logger,
  seesEveryLogger: isClass,
  attach(logger, spy) {
    if (isClass(logger)) wrapOnPrototype(spy, logger.prototype, ORDER);
    // A test that spies on the prototype means every call, and the static ones do not pass it.
    const owner = valueAt(logger, 'constructor');
    if (!isReference(owner) || !isClass(owner)) return;
    for (const method of ORDER.filter((it) => hasMethods(owner, it))) {
      spy.wrap(owner, method, (_, args, proceed) => spy.log(logger, method, args, proceed));
    }
  },
  open(logger, method) {
    if (isClass(logger)) return openClass(logger, method);
    if (!isInstance(logger)) return openOutput(logger, method) || undefined;
    // An instance caches its ConsoleLogger, with the levels that held when it first logged.
    const kept = { localInstanceRef: undefined, localInstanceLogLevels: undefined };
    for (const key of Object.keys(kept)) {
      Reflect.set(kept, key, Reflect.get(logger, key));
      if (key in logger) Reflect.set(logger, key, undefined);
    }
    const close = openClass(logger.constructor as LoggerClass, method);
    return undoAll([() => Object.assign(logger, kept), close]);
  },
  independent: true,
};
