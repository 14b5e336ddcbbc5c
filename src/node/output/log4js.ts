import { host } from '#host';
import { baseWith } from '../../core/loggers/helpers.js';
import { type Log4js, type Log4jsLevel, methodOf } from '../../core/loggers/log4js.js';
import { isNamed } from '../../core/records/names.js';
import { intercept } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { getOrCreate } from '../../core/util/values.js';
import { getBuiltinModule } from '../../host/node-process.js';
import type { OpenTap, Written } from './tap.js';
import { WriteHooks } from './write-hooks.js';

const { Duplex, Writable } = getBuiltinModule('node:stream');

// An appender keeps its layout in a closure. So its text is taken from what is written during a call.

interface Appended extends Written {
  readonly category: string;
}

/** Tells of each comparison of levels that fails, which is how a level filter drops an event. */
function onFiltered(level: Log4jsLevel, note: () => void): Undo {
  const hook = (method: string): Undo =>
    intercept(Object.getPrototypeOf(level), method, (_, proceed) => {
      const passes = proceed();
      if (!passes) note();
      return passes;
    });
  return undoAll([hook('isGreaterThanOrEqualTo'), hook('isLessThanOrEqualTo')]);
}

function install(prototype: object, emit: Listener<Appended>): Undo {
  return intercept(prototype, '_log', (args, proceed, { category }: Log4js) => {
    const [level, data] = args as [Log4jsLevel, unknown[]];
    /** Two appenders that write the same make one record. */
    const heldBack = new Map<string, boolean>();
    const take = (text: string): boolean =>
      getOrCreate(heldBack, text.trimEnd(), () =>
        emit({ category, method: methodOf(level), text }),
      );
    let isFiltered = false;
    const undo = onFiltered(level, () => (isFiltered = true));
    const hooks = new WriteHooks(({ chunk }) => take(Buffer.from(chunk).toString()));
    try {
      hooks.onFiles(() => true).onStandardStreams();
      hooks.onStream(Writable.prototype).onStream(Duplex.prototype);
      return proceed();
    } finally {
      hooks.remove();
      undo();
      // An appender that writes no text, such as one for HTTP, is handed all of the message.
      if (heldBack.size === 0 && !isFiltered) take(host.format(...data));
    }
  });
}

/** A logger's children are the categories below its own. */
export const tapLog4js: OpenTap<Log4js> = (logger, listener) => {
  const prototype = baseWith(logger, '_log');
  const covers = ({ category }: { category: string }): boolean =>
    isNamed(category, logger.category);
  const onAppend = (it: Appended): boolean => covers(it) && listener(it);
  return { covers, undo: listen(prototype, (emit) => install(prototype, emit), onAppend) };
};
