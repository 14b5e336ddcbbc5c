import { valueAt } from '../util/values.js';

/** Text that a writer of this process has taken, and may not have passed on yet. */
export interface HandOver {
  readonly writer: object;
  readonly chunk: unknown;
  /** What the writer still has something for: streams, paths, descriptors or `ANY_FILE`. */
  waitingFor(): unknown[];
  /** For a writer in another thread: blocks until that thread has the text. */
  flush?(): void;
}

/** Where a writer does not say which file it has. */
export const ANY_FILE = Symbol('any file');

/** In place of a chunk that no hook could see. */
export const UNKNOWN_TEXT = Symbol('unknown text');

/** What we read of Node's streams, of their copies in packages, and of pino's destinations. */
interface Stream {
  readonly writableLength?: number;
  readonly readableLength?: number;
  readonly _readableState?: { readonly pipes?: unknown };
  readonly _transform?: unknown;
  /** The bytes that a pino destination holds. */
  readonly _len?: number;
}

export const isBusy = (stream: Stream): boolean =>
  Boolean(stream.writableLength || stream.readableLength || stream._len);

/** A stream, and all that its text goes on to. */
function pipelineFrom(first: Stream): Stream[] {
  const streams = new Set([first]);
  for (const { _transform, _readableState } of streams) {
    const pipes = _transform ? [_readableState?.pipes ?? []].flat() : [];
    for (const next of pipes) streams.add(next as Stream);
  }
  return [...streams];
}

function fileOf(stream: object): unknown {
  // log4js writes through a stream that changes its file as it rotates.
  const inner = valueAt(stream, 'currentFileStream');
  if (inner) return fileOf(inner);
  const path = valueAt(stream, 'path') ?? valueAt(stream, 'file');
  // A pino destination learns its path only once the file is open.
  return path ?? (valueAt(stream, '_opening') ? ANY_FILE : valueAt(stream, 'fd'));
}

export function toStream(stream: object, chunk: unknown): HandOver {
  const waitingFor = (): unknown[] => {
    const pipeline = pipelineFrom(stream);
    return pipeline.some(isBusy) ? [...pipeline, ...pipeline.map(fileOf)] : [];
  };
  return { writer: stream, chunk, waitingFor };
}
