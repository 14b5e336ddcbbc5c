import { type Bunyan, mayBeChild, trackLoggers } from '../../core/loggers/bunyan.js';
import { baseWith } from '../../core/loggers/helpers.js';
import { intercept } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import type { OpenTap } from './tap.js';

interface Emitted {
  readonly writer: Bunyan;
  readonly level: number;
  /** With `noemit`, bunyan gives the line and writes nothing. */
  text(): string;
}

/** A child does not inherit from its parent, so only the prototype sees both. */
function install(prototype: object, emit: Listener<Emitted>): Undo {
  return undoAll([
    trackLoggers(prototype),
    intercept(prototype, '_emit', ([entry, noemit], proceed, writer: Bunyan) => {
      const { level } = entry as { level: number };
      if (noemit || !writer.streams.some((stream) => stream.level <= level)) return proceed();
      const text = (): string => proceed([entry, true]) as string;
      return emit({ writer, level, text }) ? undefined : proceed();
    }),
  ]);
}

export const tapBunyan: OpenTap<Bunyan> = (logger, listener) => {
  const prototype = baseWith(logger, '_emit');
  const covers = (writer: Bunyan): boolean => writer === logger || mayBeChild(logger, writer);
  const onEmit = ({ writer, level, text }: Emitted): boolean =>
    covers(writer) && listener({ text: text(), method: String(level) });
  return { covers, undo: listen(prototype, (emit) => install(prototype, emit), onEmit) };
};
