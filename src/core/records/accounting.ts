// `failOn` reports each record at its level or above that nothing has accounted for. The mark is
// kept under a private key, so only this module can set, remove or read it.

/** Why `failOn` leaves a record alone. */
export type AccountingReason =
  /** A check matched it. A failed check counts too, so that the record is not reported twice. */
  | 'matched by a check'
  /** An `optional()` check selects it. Such a check also covers its test's teardown. */
  | 'selected by an optional check'
  /** It came after its test had ended, and a check of that test selects it. */
  | 'selected after the test'
  /** It was written just after a synchronous `during()` whose check allows it. */
  | 'written after its block'
  /** A failed check of its test reports it as the record that came closest. */
  | 'nearly matched by a failed check'
  /** It matches the option `allow`. */
  | 'allowed by the option'
  /** The baseline lists its kind for its test, or is being updated. */
  | 'accepted by the baseline'
  /** A test's own mock took the call, so the real logger never got it. */
  | 'swallowed by a mock'
  /** It was up to an inner sandbox, or to the test's body, whose `failOn` has had its turn. */
  | 'already judged';

const REASON = Symbol('accounted for');

const CALL = Symbol('the call that it was written for');
const OUTPUT = Symbol('what was written for it');

export interface Accountable {
  [REASON]?: AccountingReason;
  [CALL]?: Accountable;
  [OUTPUT]?: Accountable[];
}

const hasReason = (entry: Accountable | undefined): boolean => entry?.[REASON] !== undefined;

export function isAccountedFor(entry: Accountable): boolean {
  return hasReason(entry) || hasReason(entry[CALL]) || (entry[OUTPUT]?.some(hasReason) ?? false);
}

/** A spied call and a line that a watch saw it write are one log, so accounting for either will do. */
export function linkOutput(call: Accountable, line: Accountable): void {
  line[CALL] = call;
  (call[OUTPUT] ??= []).push(line);
}

/** Leaves out each line whose call is in the list too. */
export function withoutOutput<Entry extends Accountable>(entries: readonly Entry[]): Entry[] {
  const all = new Set<Accountable | undefined>(entries);
  return entries.filter((entry) => !all.has(entry[CALL]));
}

/** Makes `failOn` leave a record alone. If there are several reasons, the first is kept. */
export function accountFor(entry: Accountable, reason: AccountingReason): void {
  entry[REASON] ??= reason;
}

/** Lets `failOn` judge a record again, after a change that may have made the reason untrue. */
export function undoAccounting(entry: Accountable): void {
  entry[REASON] = undefined;
}
