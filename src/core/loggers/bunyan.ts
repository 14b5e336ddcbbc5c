import { host } from '#host';
import { LEVELS, STANDARD, type StandardLevel } from '../records/levels.js';
import { intercept } from '../util/intercept.js';
import { override, type Undo, undoAll } from '../util/patch.js';
import { merge } from '../util/snapshot.js';
import { type Fields, hasMethods, isError, isObject } from '../util/values.js';
import type { Family } from './adapter.js';
import { baseWith, includesAll, STANDARD_METHODS, wrapOnPrototype } from './helpers.js';

export interface Bunyan {
  _level: number;
  src: boolean;
  fields: Fields;
  streams: { level: number; stream: unknown }[];
}

const isBuffer = (value: unknown): boolean =>
  host.types.isUint8Array(value) && 'readUInt8' in value;

/** A child has no link to its parent, but starts with its name, its streams and its fields' keys. */
function isCopyOf({ fields, streams }: Bunyan, other: Partial<Bunyan>): boolean {
  const keys = Object.keys(other.fields ?? {});
  return (
    fields.name === other.fields?.name &&
    Object.keys(fields).every((key, index) => key === keys[index]) &&
    // Either may have gained streams since.
    streams[0]?.stream === other.streams?.[0]?.stream
  );
}

/** bunyan adds `pid` last when it makes a root, so the fields after it are a child's. */
function childFieldsOf({ fields }: Bunyan): Fields {
  const keys = Object.keys(fields);
  return merge([fields], keys.slice(0, keys.indexOf('pid') + 1));
}

/** The parent of each logger that was made while we watched. A root has `null`. */
const parents = new WeakMap<object, Bunyan | null>();

/** Notes where each logger that is made from now on comes from. */
export const trackLoggers = (prototype: object): Undo =>
  undoAll([
    intercept(prototype, 'child', (_, proceed, parent: Bunyan) => {
      const child = proceed() as Bunyan;
      parents.set(child, parent);
      return child;
    }),
    // Only a root gets a stream before it has fields.
    intercept(prototype, 'addStream', (_, proceed, logger: Bunyan) => {
      if (Object.keys(logger.fields).length === 0) parents.set(logger, null);
      return proceed();
    }),
  ]);

/** An earlier logger is known only by what it has copied, so an identical root is taken for a child. */
export function mayBeChild(logger: Bunyan, other: Partial<Bunyan>): boolean {
  const parent = parents.get(other);
  if (parent !== undefined)
    return parent === logger || (parent !== null && mayBeChild(logger, parent));
  return isCopyOf(logger, other) && includesAll(other.fields, childFieldsOf(logger));
}

export const bunyan: Family<Bunyan> = {
  recognises: (logger) => hasMethods(logger, '_emit', 'addStream') && isObject(logger.fields),
  levels: () => STANDARD_METHODS,
  read(_, __, args) {
    // A bare call asks whether the level is on.
    if (args.length === 0) return undefined;
    const [first, ...rest] = args;
    if (isBuffer(first)) return { message: host.format(host.inspect(first), ...rest) };
    if (typeof first !== 'object' || Array.isArray(first)) {
      return { message: host.format(...args), error: args.find(isError) };
    }
    const fields = isError(first) ? { err: first } : merge([first]);
    const error = isError(fields.err) ? fields.err : undefined;
    const message = error && rest.length === 0 ? error.message : host.format(...rest);
    return { message, fields, error: error ?? rest.find(isError) };
  },
  name: (logger) => String(logger.fields.name),
  bindings: (logger) => merge([logger.fields], ['name', 'hostname', 'pid']),
  children: ['child'],
  isChild: (logger, other: Partial<Bunyan>) =>
    Object.keys(other.fields ?? {}).length > Object.keys(logger.fields).length &&
    mayBeChild(logger, other),
  mayBeChild,
  attach(logger, spy) {
    if (!spy.given) return;
    const prototype = baseWith(logger, '_emit');
    wrapOnPrototype(spy, prototype, STANDARD);
    spy.onRestore(trackLoggers(prototype));
    spy.wrapChildMaker(prototype, 'child');
  },
  namesCaller: (logger) => logger.src && 'by frames',
  open(logger, method) {
    const { rank } = LEVELS[method as StandardLevel];
    return undoAll([
      logger._level > rank && override(logger, '_level', rank),
      ...logger.streams.map((stream) => stream.level > rank && override(stream, 'level', rank)),
    ]);
  },
  independent: true,
};

/** What every bunyan logger inherits its level methods from. */
export const bunyanPrototype: Family<object> = {
  recognises: (object) => Object.hasOwn(object, '_emit') && Object.hasOwn(object, 'addStream'),
  levels: () => STANDARD_METHODS,
  read: () => undefined,
  independent: true,
};
