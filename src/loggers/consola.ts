import { format } from 'node:util';
import type { LogContent } from '../records/record.js';
import { merge } from '../records/snapshot.js';
import { type Fields, hasMethods, isError, isPlain } from '../records/values.js';
import type { Family } from './adapter.js';
import { cached, ranked, swap } from './helpers.js';

type Types = Record<string, { level?: number }>;

interface Consola {
  options: { level: number; types: Types; defaults: Fields };
}

const RESERVED = ['message', 'args', 'additional', 'type', 'tag', 'level', 'date'];

const levelsOf = cached((types: Types) => {
  const numbers = Object.entries(types).map(([type, { level = 0 }]) => [type, level]);
  return ranked(Object.fromEntries(numbers), 'lower is severer');
});

/** Reporters print an Error as its message, and its frames below. */
function printed(args: readonly unknown[]): LogContent {
  const message = format(...args.map((arg) => (isError(arg) ? arg.message : arg)));
  return { message, error: args.find(isError) };
}

export const consola: Family<Consola> = {
  recognises: (logger) => hasMethods(logger, '_logFn', 'withTag', 'mockTypes'),
  levels: (logger) => levelsOf(logger.options.types),
  read(_, __, args) {
    const [entry] = args;
    const isEntry = args.length === 1 && isPlain(entry) && (entry.message || entry.args);
    if (!isEntry || entry.stack) return printed(args);
    const { message, additional, type, tag } = entry;
    const more = additional ? [`\n${[additional].flat().join('\n')}`] : [];
    return {
      ...printed([...(message ? [message] : []), ...((entry.args as []) ?? []), ...more]),
      level: typeof type === 'string' ? type : undefined,
      name: typeof tag === 'string' ? tag : undefined,
      fields: merge([entry], RESERVED),
    };
  },
  name: (logger) => logger.options.defaults.tag as string | undefined,
  bindings: (logger) => merge([logger.options.defaults], RESERVED),
  // `withTag` goes through both. `withDefaults` reads the level before it calls `create`.
  children: ['create', 'withDefaults'],
  attach(logger, spy) {
    spy.survive('mockTypes');
    spy.wrap(logger, '_logFn', (self, [defaults, args, isRaw], proceed) => {
      if (!isRaw) return proceed();
      return spy.log(self, String((defaults as Fields).type), args as [], proceed, printed);
    });
  },
  open({ options }, method) {
    const level = options.types[method]?.level ?? 0;
    return options.level < level ? swap(options, 'level', level) : undefined;
  },
  independent: true,
};
