import { host } from '#host';
import { textOf } from '../printing/print.js';
import { LEVELS, STANDARD } from '../records/levels.js';
import type { LogContent } from '../records/record.js';
import { merge, snapshot } from '../util/snapshot.js';
import { type Fields, hasMethods, isError, isObject } from '../util/values.js';
import type { Family } from './adapter.js';
import { errorIn, includesAll } from './helpers.js';

interface Roarr {
  getContext(): Fields;
}

/** The `Once` methods are recorded each time, as any call that a logger drops is. */
const METHODS = Object.fromEntries(
  STANDARD.flatMap((level) => [
    [level, level],
    [`${level}Once`, level],
  ]),
);

function content(message: string, context: unknown): LogContent {
  const fields = merge([context], ['logLevel']);
  const name = fields.namespace ?? fields.package;
  return {
    message,
    fields,
    name: typeof name === 'string' ? name : undefined,
    error: errorIn(fields),
  };
}

/** A line as it reaches `ROARR.write`. A program may have given it a form of its own. */
function parseLine(line: unknown): { message: string; context: Fields } {
  try {
    const { message, context } = JSON.parse(String(line));
    return { message: textOf(message), context: Object(context) };
  } catch {
    return { message: String(line), context: {} };
  }
}

export const roarr: Family<Roarr> = {
  recognises: (logger) =>
    typeof logger === 'function' && hasMethods(logger, 'getContext', 'adopt', 'warnOnce'),
  levels: () => METHODS,
  read(logger, _, args) {
    const [context, text = '', ...values] = typeof args[0] === 'string' ? [{}, ...args] : args;
    const message = values.length > 0 ? host.format(text, ...values) : textOf(text);
    const read = content(message, merge([snapshot(logger.getContext()), context]));
    return { ...read, error: read.error ?? args.find(isError) };
  },
  bindings: () => undefined,
  children: ['child'],
  attach(_, spy) {
    const shared: unknown = Reflect.get(globalThis, 'ROARR');
    if (!spy.given || !isObject(shared) || !hasMethods(shared, 'write')) return;
    // A logger that is called as a function, or a child from before the spy, shows only here.
    spy.wrap(shared, 'write', (_, [line], proceed) => {
      const { message, context } = parseLine(line);
      const owner =
        spy.callingLogger() ??
        spy
          .spiedLoggers()
          .findLast((it) =>
            includesAll(context, merge([(it as Roarr).getContext()], ['logLevel'])),
          );
      if (!owner) return proceed();
      const rank = Number(context.logLevel ?? LEVELS.info.rank);
      const method = STANDARD.findLast((level) => LEVELS[level].rank <= rank) ?? 'trace';
      return spy.log(owner, method, [context, message], proceed, () => content(message, context));
    });
  },
  finalWriteMethod: 'write',
  independent: true,
};
