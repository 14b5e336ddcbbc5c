import { join } from 'node:path';
import { undoAll } from '../loggers/helpers.js';
import { LEVEL, MESSAGE } from '../loggers/winston/calls.js';
import type { Info } from '../loggers/winston/output.js';
import { textOf } from '../printing/print.js';
import { hasMethods, valueAt } from '../util/values.js';
import { type HandOver, isBusy } from './hand-over.js';
import { loadedPrototypes } from './loaded.js';
import { type Listener, replaceMethod, type Undo } from './replace.js';

// winston has its own copy of Node's streams, so its text passes no hook on those.

interface FileTransport {
  readonly dirname: string;
  readonly filename: string;
  readonly level?: string;
  readonly silent?: boolean;
  readonly writableLength: number;
  /** It holds the text until the file is open. */
  readonly _stream: object;
  readonly _dest?: { readonly path: string; readonly writableLength: number } | null;
}

interface Logger {
  readonly level: string;
  readonly levels: Record<string, number>;
  readonly silent?: boolean;
  readonly transports: FileTransport[];
  readonly readableLength: number;
}

function waitingFor(logger: Logger, transport: FileTransport): string[] {
  const { _stream, _dest, dirname, filename } = transport;
  const isWaiting = [logger, transport, _stream, _dest ?? {}].some(isBusy);
  return isWaiting ? [_dest?.path ?? join(dirname, filename)] : [];
}

/** An entry that waits in a queue has not been through the formats yet. */
function unformatted(logger: Logger, transport: FileTransport, info: Info): string | undefined {
  const level = String(info[LEVEL] ?? info.level);
  const isBelow = logger.levels[level]! > logger.levels[transport.level || logger.level]!;
  if (isBelow || logger.silent || transport.silent) return undefined;
  return JSON.stringify({ level, message: textOf(info.message) });
}

function hookWrite(prototype: object, emit: Listener<HandOver>): Undo {
  return replaceMethod(prototype, 'write', ([info], proceed, logger: Logger) => {
    const files = logger.transports.filter((it) => hasMethods(it, '_rotateFile'));
    const texts = new Map<FileTransport, string | undefined>();
    const undos = files.map((file) => {
      if (isBusy(logger) || isBusy(file)) texts.set(file, unformatted(logger, file, Object(info)));
      return replaceMethod(file, 'log', ([formatted], write) => {
        texts.set(file, textOf((formatted as Info)[MESSAGE]));
        return write();
      });
    });
    try {
      return proceed();
    } finally {
      undoAll(undos)();
      for (const [writer, text] of texts) {
        const chunk = text && `${text}\n`;
        emit({ writer, chunk, waitingFor: () => waitingFor(logger, writer) });
      }
    }
  });
}

const isLoggerClass = (prototype: object): boolean =>
  ['_transform', '_onEvent', 'setLevels'].every((name) => valueAt(prototype, name));

/** Tells of each entry that a winston logger gives to a File transport. */
export function hookWinstonFiles(emit: Listener<HandOver>): Undo {
  const undos = new Map<object, Undo>();
  const hookIfLogger = (prototype: object | null): void => {
    if (!prototype || undos.has(prototype)) return;
    if (isLoggerClass(prototype)) undos.set(prototype, hookWrite(prototype, emit));
    else hookIfLogger(Object.getPrototypeOf(prototype));
  };
  loadedPrototypes(/[\\/]winston[\\/]logger\.js$/).forEach(hookIfLogger);
  // winston may be loaded during the watch. A logger that gets a transport listens for its own end.
  const { prototype } = process.getBuiltinModule('events').EventEmitter;
  const undoOnce = replaceMethod(prototype, 'once', ([event], proceed, emitter) => {
    if (event === 'end') hookIfLogger(emitter);
    return proceed();
  });
  return () => undoAll([undoOnce, ...undos.values()])();
}
