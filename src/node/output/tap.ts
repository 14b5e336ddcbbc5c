import type { Listener } from '../../core/util/listen.js';
import type { Undo } from '../../core/util/patch.js';

/** One entry, as a logger hands it to a destination. */
export interface Written {
  readonly text: string;
  /** The logger's method for its level. */
  readonly method: string;
  /** The key of the message, if the logger has been told which. */
  readonly messageKey?: string;
}

export interface Tap {
  readonly undo: Undo;
  /** Whether it sees what this logger of the same family writes. */
  covers(writer: never): boolean;
  /** Whether the logger holds entries that it has yet to format. */
  isBehind?(): boolean;
}

/** Listens to what one family's logger and its children write. */
export type OpenTap<Logger> = (logger: Logger, listener: Listener<Written>) => Tap;

/** For a family whose children inherit from their parent. */
export const isOrInheritsFrom = (logger: object, writer: object): boolean =>
  writer === logger || Object.prototype.isPrototypeOf.call(logger, writer);
