import { textOf } from '../records/print.js';
import { type LogContent, WrittenError } from '../records/record.js';
import { type Fields, isObject } from '../records/values.js';
import { errorInLines } from './stack-lines.js';

const asText = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;

/** ECS writes `log.level` both flat and nested. */
const dotted = (entry: Fields, outer: string, inner: string): unknown =>
  entry[`${outer}.${inner}`] ?? (entry[outer] as Fields | undefined)?.[inner];

function firstKey(entry: Fields, keys: readonly string[]): string {
  for (const key of keys) if (entry[key] !== undefined) return key;
  return keys[0]!;
}

const LEVEL = ['level', 'log.level', '@l', 'severity', 'levelname', 'lvl', 'at'];
const MESSAGE = ['msg', 'message', '@m', '@mt'];
const TIME = ['time', 'timestamp', '@timestamp', '@t', 'ts'];
const NAME = ['name', 'log.logger', 'logger', 'SourceContext', 'category', 'context'];

export function timeOf(value: unknown): number | undefined {
  if (typeof value === 'number') return value < 1e11 ? value * 1000 : value;
  if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d/.test(value)) return undefined;
  return Date.parse(value.replace(',', '.')) || undefined;
}

function errorOf(entry: Fields): Error | undefined {
  const { err = entry.error, stack = entry['@x'] } = entry;
  if (typeof stack === 'string') return errorInLines(stack.split(/\r?\n/));
  if (typeof err === 'string') return new WrittenError('Error', err);
  if (!isObject(err) && entry['error.message'] === undefined) return undefined;
  const part = (key: string): string | undefined =>
    asText(isObject(err) ? err[key] : entry[`error.${key}`]);
  const [message, trace] = [part('message'), part('stack') ?? part('stack_trace')];
  if (message === undefined)
    return trace === undefined ? undefined : errorInLines(trace.split('\n'));
  return new WrittenError(part('type') ?? part('name') ?? 'Error', message, trace);
}

/** A CLEF template, with its properties filled in. */
function rendered(template: string, entry: Fields): string {
  return template.replace(/\{[@$]?(\w+)(?:[,:][^{}]*)?\}/g, (whole, key: string) =>
    Object.hasOwn(entry, key) ? textOf(entry[key]) : whole,
  );
}

/** One entry of pino, bunyan, winston, ECS, CLEF or logfmt. */
export function readEntry(entry: Fields): LogContent {
  const levelKey = firstKey(entry, LEVEL);
  const timeKey = firstKey(entry, TIME);
  // To winston, which writes no `time`, a `msg` is one more field.
  const messageKey =
    'message' in entry && !('time' in entry) ? 'message' : firstKey(entry, MESSAGE);
  const isClef = timeKey === '@t' || messageKey[0] === '@';
  const level = entry[levelKey] ?? dotted(entry, 'log', 'level') ?? (isClef ? 'info' : undefined);
  const time = timeOf(entry[timeKey]);
  const message = textOf(entry[messageKey]);
  const fields: Fields = {};
  for (const key in entry) {
    if (key === levelKey || key === messageKey || (key === timeKey && time)) continue;
    if (key !== '__proto__') fields[key] = entry[key];
    else Object.defineProperty(fields, key, { value: entry[key], enumerable: true });
  }
  return {
    level: level as string | undefined,
    message: messageKey === '@mt' ? rendered(message, entry) : message,
    name: asText(entry[firstKey(entry, NAME)] ?? dotted(entry, 'log', 'logger')),
    fields,
    error: errorOf(entry),
    time,
  };
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const PAIR = /\s*([\w.@/-]+)(?:=("[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]*))(?:\s+|$)/y;

/** The pairs of a line that has nothing else, and a level or a message among them. */
export function parseLogfmt(line: string): Fields | undefined {
  const pairs: [string, unknown][] = [];
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length;) {
    const [, key, value = ''] = PAIR.exec(line) ?? [];
    if (!key) return undefined;
    pairs.push([key, value[0] === '"' ? (parseJson(value) ?? value.slice(1, -1)) : value]);
  }
  const isLog = pairs.some(([key]) => LEVEL.includes(key) || MESSAGE.includes(key));
  return isLog ? Object.fromEntries(pairs) : undefined;
}
