import { host } from '#host';
import { isNamed } from '../records/names.js';
import type { LogContent } from '../records/record.js';
import { override } from '../util/patch.js';
import { merge } from '../util/snapshot.js';
import { type Fields, hasMethods, isError, isPlain } from '../util/values.js';
import type { Family } from './adapter.js';
import { baseWith, cached, includesAll, ranked } from './helpers.js';

type Types = Record<string, { level?: number }>;

interface Options {
  level: number;
  types: Types;
  defaults: Fields;
  reporters: object[];
}

/** consola 3 keeps its options together, and consola 2 on the logger. */
interface Consola {
  options?: Options;
  level: number;
  _types: Types;
  _defaults: Fields;
  _reporters: object[];
}

const RESERVED = ['message', 'args', 'additional', 'type', 'tag', 'level', 'date'];

function optionsOf(logger: Consola): Options {
  const { level, _types: types, _defaults: defaults, _reporters: reporters } = logger;
  return logger.options ?? { level, types, defaults, reporters };
}

const levelsOf = cached((types: Types) => {
  const numbers = Object.entries(types).map(([type, { level = 0 }]) => [type, level]);
  return ranked(Object.fromEntries(numbers), 'lower is severer');
});

/** Reporters print an Error as its message, and its frames below. */
function printed(args: readonly unknown[]): LogContent {
  const message = host.format(...args.map((arg) => (isError(arg) ? arg.message : arg)));
  return { message, error: args.find(isError) };
}

/** An entry's `level` says where it is written. Its `type` can only make it look more severe. */
function typeOfEntry(types: Types, method: string, { level, type }: Fields): string {
  const numberOf = (name: string): number => types[name]?.level ?? 0;
  const named =
    typeof type === 'string' && Object.hasOwn(types, type.toLowerCase())
      ? type.toLowerCase()
      : method;
  if (typeof level !== 'number') return numberOf(named) <= numberOf(method) ? named : method;
  const candidates = [named, method, 'error', ...Object.keys(types)];
  return candidates.find((name) => numberOf(name) === level) ?? (level < 0 ? 'fatal' : method);
}

function readCall(logger: Consola, method: string, args: readonly unknown[]): LogContent {
  const [entry] = args;
  const isEntry = args.length === 1 && isPlain(entry) && (entry.message || entry.args);
  if (!isEntry || entry.stack) return printed(args);
  const { message, additional, type, tag } = entry;
  const more = additional ? [`\n${[additional].flat().join('\n')}`] : [];
  const level = typeOfEntry(optionsOf(logger).types, method, entry);
  // A payload's own `type`, such as that of a card error, is a field like any other.
  const reserved = RESERVED.filter((key) => key !== 'type' || String(type).toLowerCase() === level);
  return {
    ...printed([...(message ? [message] : []), ...((entry.args as []) ?? []), ...more]),
    level,
    name: typeof tag === 'string' ? tag : undefined,
    fields: merge([entry], reserved),
  };
}

/** `resumeLogs` hands on the calls that were paused, which have their records already. */
let isResuming = false;

export const consola: Family<Consola> = {
  recognises: (logger) => hasMethods(logger, '_logFn', 'withTag', 'mockTypes'),
  levels: (logger) => levelsOf(optionsOf(logger).types),
  read: readCall,
  name: (logger) => optionsOf(logger).defaults.tag as string | undefined,
  bindings: (logger) => merge([optionsOf(logger).defaults], RESERVED),
  namesCaller: (_, method) => method === 'trace' && 'by text',
  // `withTag` goes through both. `withDefaults` reads the level before it calls `create`.
  children: ['create', 'withDefaults'],
  // A child starts with its parent's reporters and defaults, and adds to its tag.
  mayBeChild(logger, other) {
    if (!consola.recognises(other)) return false;
    const [ours, theirs] = [optionsOf(logger), optionsOf(other as Consola)];
    const { tag, ...defaults } = ours.defaults;
    return (
      ours.reporters.some((reporter) => theirs.reporters.includes(reporter)) &&
      (!tag || isNamed(String(theirs.defaults.tag), String(tag))) &&
      includesAll(theirs.defaults, defaults)
    );
  },
  attach(logger, spy) {
    spy.survive('mockTypes');
    if (!spy.given) return;
    const prototype = baseWith(logger, '_logFn');
    spy.wrap(prototype, '_logFn', (self, [defaults, args, isRaw], proceed) => {
      if (isResuming && !isRaw && spy.isSpied(self)) return proceed();
      const type = String((defaults as Fields).type);
      return spy.log(self, type, args as [], proceed, isRaw ? printed : undefined);
    });
    // consola 2 has `resume` as a second name for the same function.
    for (const method of ['resumeLogs', 'resume'].filter((it) => hasMethods(prototype, it))) {
      spy.wrap(prototype, method, (_, __, proceed) => {
        isResuming = true;
        try {
          return proceed();
        } finally {
          isResuming = false;
        }
      });
    }
  },
  open(logger, method) {
    const { level, types } = optionsOf(logger);
    const wanted = types[method]?.level ?? 0;
    return level < wanted ? override(logger.options ?? logger, 'level', wanted) : undefined;
  },
  independent: true,
};
