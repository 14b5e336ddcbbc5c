import { override, undoAll } from '../util/patch.js';
import { hasMethods } from '../util/values.js';
import type { Family } from './adapter.js';
import { formatted } from './console.js';

interface Loglevel {
  name?: string | symbol;
  getLevel(): number;
  getLoggers?(): Record<string, object>;
  methodFactory(method: string, level: number, name: unknown): unknown;
}

const ORDER = ['trace', 'debug', 'info', 'warn', 'error'];
const LEVELS = { ...Object.fromEntries(ORDER.map((level) => [level, level])), log: 'debug' };

export const loglevel: Family<Loglevel> = {
  recognises: (logger) => hasMethods(logger, 'methodFactory', 'getLevel', 'enableAll'),
  levels: () => LEVELS,
  read: (_, __, args) => formatted(args),
  name: ({ name }) => (typeof name === 'symbol' ? name.description : name),
  namesCaller: (_, method) => method === 'trace' && 'by text',
  children: ['getLogger'],
  seesEveryLogger: (logger) => hasMethods(logger, 'getLoggers'),
  attach(logger, spy) {
    // The other ways to change the level go through one of these.
    for (const method of ['setLevel', 'resetLevel', 'rebuild']) {
      if (hasMethods(logger, method)) spy.survive(method);
    }
    const named = logger.getLoggers?.() ?? {};
    for (const name of Reflect.ownKeys(named)) spy.adopt(Reflect.get(named, name));
  },
  // `setLevel` would pin an inherited level, and nothing tells whether it was pinned before.
  open(logger, method) {
    const level = ORDER.indexOf(method === 'log' ? 'debug' : method);
    const disabled = ORDER.slice(level, logger.getLevel());
    if (disabled.length === 0) return undefined;
    return undoAll([
      override(logger, 'getLevel', () => level),
      ...disabled.map((name) =>
        override(logger, name, logger.methodFactory(name, level, logger.name)),
      ),
      override(logger, 'log', Reflect.get(logger, 'debug')),
    ]);
  },
  independent: true,
};
