import { LogUsageError } from '../errors.js';
import type { Level } from './levels.js';

/** Something that a source knows it has not seen, or could not read. */
export interface Gap {
  readonly cause:
    /** The source itself has failed, so none of its records can be trusted. */
    | 'broken'
    /** The option `level` or `maxRecords` dropped records. */
    | 'option'
    /** Calls went to a mock that the spy was not in front of. */
    | 'mock'
    /** Lines exist that the source cannot reach. */
    | 'unread'
    /** There was nothing to look at, such as a file that never existed. */
    | 'absent'
    /** A line has a level that we cannot rank. */
    | 'unranked'
    /** `anywhere()` had to stop short in a record. */
    | 'unsearched';
  /** The level of the missing records. Without one, they may be at any level. */
  readonly level?: Level;
  /** The usage error for a verdict that could depend on it. `subject` is "This check" or the like. */
  toError(subject: string): LogUsageError;
}

export function gapOf(cause: Gap['cause'], message: (subject: string) => string): Gap {
  return { cause, toError: (subject) => new LogUsageError(message(subject)) };
}
