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
  /** It matches the option `allow`. */
  | 'allowed by the option'
  /** A test's own mock took the call, so the real logger never got it. */
  | 'swallowed by a mock'
  /** It was up to an inner sandbox, or to the test's body, whose `failOn` has had its turn. */
  | 'already judged';

const REASON = Symbol('accounted for');

export interface Accountable {
  [REASON]?: AccountingReason;
}

export function isAccountedFor(entry: Accountable): boolean {
  return entry[REASON] !== undefined;
}

/** Makes `failOn` leave a record alone. If there are several reasons, the first is kept. */
export function accountFor(entry: Accountable, reason: AccountingReason): void {
  entry[REASON] ??= reason;
}

/** Lets `failOn` judge a record again, after a change that may have made the reason untrue. */
export function undoAccounting(entry: Accountable): void {
  entry[REASON] = undefined;
}
