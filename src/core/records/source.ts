import type { Level } from './levels.js';
import type { LogRecord } from './record.js';

/** A logged value as its logger would write it, without the logger's redaction and with it. */
export interface Redaction {
  readonly given: unknown;
  readonly plain: unknown;
  readonly redacted: unknown;
  /** What the logger hides inside any text. */
  readonly patterns?: readonly RegExp[];
}

/** The parts of a record that a logger may redact. */
export interface Redactable extends Pick<LogRecord, 'message' | 'fields' | 'args'> {
  /** As they were given to `child`, where the fields have them only in redacted form. */
  readonly bindings?: readonly object[];
}

export interface DroppedArguments {
  readonly by: string;
  readonly values: readonly unknown[];
  readonly why: string;
}

export const NO_LEVELS: ReadonlyMap<string, Level> = new Map();

/**
 * Where records come from: a logger, one of its children, the process's warnings, a file. This is
 * what checks and reports may ask of one. `ManagedSource` implements it.
 */
export interface Source {
  readonly parent?: Source;
  readonly root: Source;
  readonly isOpen: boolean;
  /** The levels it can log at, by `levelKey`. */
  readonly levels: ReadonlyMap<string, Level>;
  /** True if it reads written text, which cannot be muted and shows its levels only as lines come. */
  readonly isText: boolean;
  /** True if a record may arrive some time after the call that caused it. */
  readonly isDelayed: boolean;
  /** True if it makes a record inside the log call, and so in the caller's async context. */
  readonly recordsInContext: boolean;
  /** How a message names it: "the logger 'db'". */
  readonly label: string;
  /** What it watches. Two tests that each spy on one logger have two sources, but one subject. */
  readonly subject: object;

  /** Whether this is `other` or descends from it. With no `other`, every source counts. */
  isWithin(other: Source | undefined): boolean;
  findLevel(key: string): Level | undefined;
  /** Empty unless its logger hides values by itself. */
  redactionsOf?(record: Redactable): Redaction[];
  /** The arguments of a call that its logger leaves out of the line, and why. */
  droppedFrom?(args: readonly unknown[]): DroppedArguments | undefined;
}
