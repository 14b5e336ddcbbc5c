import type { Level, LevelName } from './levels.js';
import { type CallSite, callSiteOf, programSiteOf, type Trace } from './stack.js';
import type { Fields } from './values.js';

export type Phase = 'setup' | 'call' | 'teardown';

/** One call to a logger, or one line of a file or stream. */
export interface LogRecord {
  /** `''` for a line that shows no level. */
  readonly level: string;
  /** The logger's name, or `''`. */
  readonly name: string;
  readonly message: string;
  /** The call's arguments. For a file or stream, the line as it was written. */
  readonly args: readonly unknown[];
  /** Child bindings, then the call's own fields. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly error?: Error;
  /** Milliseconds since the epoch. */
  readonly time: number;
  readonly phase: Phase;
  readonly callSite?: CallSite;
}

/** What a call or a line says, as an adapter or a `parse` function reads it. */
export interface LogContent {
  message: string;
  level?: LevelName;
  name?: string;
  fields?: Record<string, unknown>;
  error?: Error;
  time?: number;
}

/** What a call or a line says, before it is given to a sandbox and becomes a record. */
export interface Draft extends Omit<LogContent, 'level'> {
  level: Level;
  args: readonly unknown[];
  trace?: Trace;
}

// Taken at load, so that recording neither follows a fake clock nor uses up a stub's answers.
const now = Date.now;

export function createRecord(draft: Draft, phase: Phase): LogRecord {
  const record: Fields & LogRecord = {
    level: draft.level.name,
    name: draft.name ?? '',
    message: draft.message,
    args: draft.args,
    fields: draft.fields ?? {},
    time: draft.time ?? now(),
    phase,
  };
  if (draft.error) Object.assign(record, { error: draft.error });
  if (draft.trace) addCallSite(record, draft.trace);
  return record;
}

const TRACE = Symbol('trace');

// Formatting a stack costs more than the rest of a call, and few call sites are ever read.
const CALL_SITE = {
  enumerable: true,
  get(this: { [TRACE]: Trace & { site?: CallSite } }): CallSite | undefined {
    return (this[TRACE].site ??= callSiteOf(this[TRACE]));
  },
};

/** Where the program called the package that logged, if a package did. */
export function callerOf(record: object): CallSite | undefined {
  const trace: Trace | undefined = Reflect.get(record, TRACE);
  return trace && programSiteOf(trace);
}

function addCallSite(record: LogRecord, trace: Trace): void {
  Object.defineProperty(record, TRACE, { value: trace });
  Object.defineProperty(record, 'callSite', CALL_SITE);
}

/** An error rebuilt from the text of a log. It has the name of its class, but not the class. */
export class WrittenError extends Error {
  constructor(name: string, message: string, stack = `${name}: ${message}`) {
    super(message);
    this.name = name;
    this.stack = stack;
  }
}
