import { LogUsageError } from '../../core/errors.js';
import { includesAll } from '../../core/loggers/helpers.js';
import { bindingsOf, LEVEL, MESSAGE, rootOf, type Winston } from '../../core/loggers/winston.js';
import { textOf } from '../../core/printing/print.js';
import { intercept } from '../../core/util/intercept.js';
import { listen, type Listener } from '../../core/util/listen.js';
import { type Undo, undoAll } from '../../core/util/patch.js';
import { hasMethods } from '../../core/util/values.js';
import { isOrInheritsFrom, type OpenTap } from './tap.js';

export type Info = Record<PropertyKey, unknown>;

interface Queue {
  readonly readableLength?: number;
  readonly writableLength: number;
}

/** An entry before the logger's format, and after it. */
interface Formatted {
  readonly given: Info;
  readonly result: Info;
}

/** An entry as it reached a transport, and as the transport's own format left it. */
interface Logged {
  readonly received: Info;
  readonly result: Info;
}

function hookLogger(root: Winston, emit: Listener<Formatted>): Undo {
  let given: Info = {};
  return undoAll([
    intercept(root, '_transform', ([info], proceed) => {
      given = { ...(info as Info) };
      return proceed();
    }),
    intercept(root, 'push', ([result], proceed) => {
      if (result) emit({ given, result: result as Info });
      return proceed();
    }),
  ]);
}

/** A transport calls its own `log` once an entry has passed its level and its format. */
function hookTransport(transport: object, emit: Listener<Logged>): Undo {
  let received: Info = {};
  const receive = (info: unknown, proceed: () => unknown): unknown => {
    received = info as Info;
    return proceed();
  };
  return undoAll([
    intercept(transport, '_write', ([info], proceed) => receive(info, proceed)),
    // One at a time, so that each call of `log` is known to be of one entry.
    intercept(transport, '_writev', ([writes, done], proceed) => {
      for (const write of writes as { chunk: Info }[])
        receive(write.chunk, () => proceed([[write], () => {}]));
      (done as (error: null) => void)(null);
    }),
    intercept(transport, 'log', ([result, done], proceed) =>
      emit({ received, result: result as Info }) ? (done as () => void)?.() : proceed(),
    ),
  ]);
}

function refuseUnhookable(transport: object): void {
  if (hasMethods(transport, 'log') && !hasMethods(transport, 'logv')) return;
  throw new LogUsageError(
    'watchOutput() cannot see what a winston transport writes if it is of winston 2, or has logv. ' +
      'Add a Stream transport that writes to logStream().',
  );
}

export const tapWinston: OpenTap<Winston> = (logger, listener) => {
  const root = rootOf(logger);
  const bindings = bindingsOf(logger);
  /** For each entry of ours, the texts so far: two transports that write the same make one record. */
  const texts = new WeakMap<Info, Map<string, boolean>>();
  const transports = new Map<object, Undo>();

  const onLog = ({ received, result }: Logged): boolean => {
    const known = texts.get(received);
    const text = textOf(result[MESSAGE] ?? result);
    if (known && !known.has(text))
      known.set(text, listener({ text, method: String(result[LEVEL] ?? received[LEVEL]) }));
    return known?.get(text) ?? false;
  };
  // A transport may be added at any time, and may serve other loggers too.
  const onFormatted = ({ given, result }: Formatted): boolean => {
    if (!bindings || includesAll(given, bindings)) texts.set(result, new Map());
    for (const it of root.transports.filter((transport) => !transports.has(transport)))
      transports.set(
        it,
        listen(it, (emit) => hookTransport(it, emit), onLog),
      );
    return false;
  };

  root.transports.forEach(refuseUnhookable);
  const undo = listen(root, (emit) => hookLogger(root, emit), onFormatted);
  const queues = (): Queue[] => [root, ...root.transports] as unknown as Queue[];
  return {
    covers: (writer) => isOrInheritsFrom(logger, writer),
    undo: () => undoAll([undo, ...transports.values()])(),
    // A transport counts the entry that it is busy with, which we have seen.
    isBehind: () =>
      root.transports.length > 0 &&
      queues().some((it) => it.readableLength || it.writableLength > 1),
  };
};
