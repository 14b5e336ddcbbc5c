import { type Pino, symbolsOf } from '../../core/loggers/pino/internals.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { override, type Undo } from '../../core/util/patch.js';
import { valueAt } from '../../core/util/values.js';
import { isOrInheritsFrom, type OpenTap, type Written } from './tap.js';

interface Destination {
  write(text: string): unknown;
  lastLevel: number;
  lastLogger: Pino;
  /** Of a multistream, which drops what is below it. */
  minLevel?: number;
}

const NEEDS_METADATA = Symbol.for('pino.metadata');
const METADATA = ['lastLevel', 'lastObj', 'lastMsg', 'lastTime', 'lastLogger'];

/** Children inherit the destination, so a stand-in for it on this logger sees just its own tree. */
function install(logger: Pino, emit: Listener<Written>): Undo {
  const { stream: key, messageKey } = symbolsOf(logger);
  const own = valueAt(logger, key) as Destination | undefined;
  const real = (): Destination => own ?? Object.getPrototypeOf(logger)[key];
  // The stand-in asks pino for each entry's level, whether or not the real destination does.
  const last = {} as Destination;

  function write(text: string): unknown {
    const destination = real();
    const { lastLevel, lastLogger: writer } = last;
    const method = writer.levels.labels[lastLevel] ?? String(lastLevel);
    const isDropped = lastLevel < (destination.minLevel ?? -Infinity);
    const given = { ...last };
    if (!isDropped && emit({ text, method, messageKey: writer[messageKey] as string })) return true;
    if (Reflect.get(destination, NEEDS_METADATA) === true) Object.assign(destination, given);
    return destination.write(text);
  }

  const standIn = new Proxy(real(), {
    get(_, name) {
      if (name === 'write') return write;
      const value: unknown = name === NEEDS_METADATA || Reflect.get(real(), name);
      return typeof value === 'function' && name !== 'constructor' ? value.bind(real()) : value;
    },
    set: (_, name, value) =>
      Reflect.set(METADATA.includes(name as string) ? last : real(), name, value),
  });
  return override(logger, key, standIn);
}

export const tapPino: OpenTap<Pino> = (logger, listener) => ({
  covers: (writer) => isOrInheritsFrom(logger, writer),
  undo: listen(logger, (emit) => install(logger, emit), listener),
});
