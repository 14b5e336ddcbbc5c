import { format } from 'node:util';
import { STANDARD, standardLevel } from '../records/levels.js';
import { textOf } from '../records/print.js';
import type { LogContent } from '../records/record.js';
import { merge } from '../records/snapshot.js';
import {
  type Fields,
  getOrCreate,
  isError,
  isObject,
  isPlain,
  valueAt,
} from '../records/values.js';
import type { Family } from './adapter.js';
import { errorIn } from './helpers.js';

const METHODS = [...STANDARD, 'warning', 'critical', 'log'];
const PLACEHOLDER = /%[sdifjoOc%]/g;

/** One table for each set of methods, so that what is derived from it can be shared. */
const tables = new Map<string, Record<string, string>>();

function readCall(args: readonly unknown[]): LogContent {
  const [first, second] = args;
  if (typeof first === 'string' && args.length === 1) return { message: first };
  // The commonest call, `info('text', { fields })`, takes a short cut.
  const usual = typeof first === 'string' && args.length === 2 && isPlain(second);
  if (usual && !first.includes('%'))
    return { message: first, fields: second, error: errorIn(second) };
  const words: string[] = [];
  const objects: Fields[] = [];
  let error: Error | undefined;
  for (let index = 0; index < args.length; index++) {
    const arg = args[index];
    if (typeof arg === 'string' && words.length === 0 && arg.includes('%')) {
      const wanted = arg.match(PLACEHOLDER)?.filter((it) => it !== '%%').length ?? 0;
      const used = args.slice(index + 1, index + 1 + wanted);
      error ??= used.find(isError);
      words.push(format(arg, ...used));
      index += used.length;
    } else if (typeof arg === 'string') words.push(arg);
    else if (isError(arg)) error ??= arg;
    else if (isFields(arg)) objects.push(arg);
    // An optional argument that was left undefined is no part of the text.
    else if (arg !== undefined && !(arg === null && index === 0 && second)) words.push(textOf(arg));
  }
  const fields = objects.length === 1 && isPlain(objects[0]) ? objects[0] : merge(objects);
  error ??= errorIn(fields);
  if (words.length > 0) return { message: words.join(' '), fields, error };
  const inside = valueAt(fields, 'message') ?? valueAt(fields, 'msg') ?? error?.message;
  return { message: textOf(inside), fields, error };
}

function isFields(value: unknown): value is Fields {
  if (isPlain(value)) return true;
  return isObject(value) && Object.prototype.toString.call(value) === '[object Object]';
}

/** Any object with level methods. */
export const generic: Family<Fields> = {
  recognises: () => true,
  levels(logger) {
    const methods = METHODS.filter((method) => typeof logger[method] === 'function');
    return getOrCreate(tables, methods.join(), () =>
      Object.fromEntries(methods.map((it) => [it, it === 'log' ? 'info' : it])),
    );
  },
  read(_, method, args) {
    const [level] = args;
    const named = method === 'log' && args.length > 1 && typeof level === 'string';
    return named && standardLevel(level) ? { ...readCall(args.slice(1)), level } : readCall(args);
  },
  name: (logger) => (isObject(logger) && typeof logger.name === 'string' ? logger.name : undefined),
  children: ['child', 'getSubLogger'],
};
