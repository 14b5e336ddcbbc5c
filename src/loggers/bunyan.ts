import { format, inspect } from 'node:util';
import { LEVELS, STANDARD, type StandardLevel } from '../records/levels.js';
import { merge } from '../records/snapshot.js';
import { type Fields, hasMethods, isError, isObject } from '../records/values.js';
import type { Family } from './adapter.js';
import { swap, undoAll } from './helpers.js';

interface Bunyan {
  _level: number;
  fields: Fields;
  streams: { level: number; stream: unknown }[];
}

const METHODS = Object.fromEntries(STANDARD.map((level) => [level, level]));

function prototypeOf(logger: object): object {
  return Object.hasOwn(logger, '_emit') ? logger : prototypeOf(Object.getPrototypeOf(logger));
}

export const bunyan: Family<Bunyan> = {
  recognises: (logger) => isObject(logger.fields) && hasMethods(logger, '_emit', 'addStream'),
  levels: () => METHODS,
  read(_, __, args) {
    // A bare call asks whether the level is on.
    if (args.length === 0) return undefined;
    const [first, ...rest] = args;
    if (Buffer.isBuffer(first)) return { message: format(inspect(first), ...rest) };
    if (typeof first !== 'object' || Array.isArray(first)) {
      return { message: format(...args), error: args.find(isError) };
    }
    const fields = isError(first) ? { err: first } : merge([first]);
    const error = isError(fields.err) ? fields.err : undefined;
    const message = error && rest.length === 0 ? error.message : format(...rest);
    return { message, fields, error: error ?? rest.find(isError) };
  },
  name: (logger) => String(logger.fields.name),
  bindings: (logger) => merge([logger.fields], ['name', 'hostname', 'pid']),
  children: ['child'],
  // A child has no link to its parent, but it starts with the parent's streams and fields.
  isChild({ fields, streams }, other: Partial<Bunyan>) {
    const own = Object.keys(fields);
    const keys = Object.keys(other.fields ?? {});
    return (
      keys.length > own.length &&
      own.every((key, index) => key === keys[index] && fields[key] === other.fields?.[key]) &&
      streams.every(({ stream }, index) => stream === other.streams?.[index]?.stream)
    );
  },
  attach(logger, spy) {
    if (!spy.given) return;
    for (const method of STANDARD) {
      spy.wrap(prototypeOf(logger), method, (self, args, proceed) =>
        spy.log(self, method, args, proceed),
      );
    }
  },
  open(logger, method) {
    const { rank } = LEVELS[method as StandardLevel];
    return undoAll([
      logger._level > rank && swap(logger, '_level', rank),
      ...logger.streams.map((stream) => stream.level > rank && swap(stream, 'level', rank)),
    ]);
  },
  independent: true,
};
