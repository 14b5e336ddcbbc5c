import { now } from '../util/time.js';

// A wait inside a test or a hook counts towards its timeout, and must not make it time out.

/** Time that a wait may use. */
export interface GrantedTime {
  readonly ms: number;
  /** To be called when the wait is over. */
  end?(): void;
}

/** Grants a wait as much of the time that it wants as a running test or hook can spare. */
export type TimeLimit = (wantedMs: number) => GrantedTime;

/** The default of most runners. It is assumed where a runner has not told us its own. */
const USUAL_TIMEOUT_MS = 5000;
/** A wait may use this much even if that leaves the test little more than the margin. */
const ALWAYS_GRANTED_MS = 1000;
const MARGIN_MS = 100;

/** The limit of a test that starts now, and whose timeout cannot be changed. 0 means no timeout. */
export function fixedLimit(timeoutMs = USUAL_TIMEOUT_MS): TimeLimit {
  const deadline = timeoutMs > 0 ? now() + timeoutMs : Infinity;
  return (wantedMs) => {
    const left = deadline - now();
    // A third is kept for the rest of the test, which may wait again.
    const spare = Math.max((left * 2) / 3, Math.min(ALWAYS_GRANTED_MS, left - MARGIN_MS));
    return { ms: Math.min(wantedMs, spare) };
  };
}

/** For a test whose timeout may be short, but is not known. */
export const unknownLimit: TimeLimit = (wantedMs) => ({
  ms: Math.min(wantedMs, ALWAYS_GRANTED_MS),
});

const runningLimits = new Set<TimeLimit>();

/** Makes waits respect a limit, until the returned function is called. */
export function respectLimit(limit: TimeLimit): () => void {
  runningLimits.add(limit);
  return () => void runningLimits.delete(limit);
}

/** What every running test and hook can spare. After a test's body, its own timeout is over. */
export function askForTime(wantedMs: number, isAfterBody: boolean): Required<GrantedTime> {
  const limits = runningLimits.size > 0 || isAfterBody ? [...runningLimits] : [fixedLimit()];
  const grants = limits.map((limit) => limit(wantedMs));
  return {
    ms: Math.min(wantedMs, ...grants.map(({ ms }) => ms)),
    end: () => grants.forEach((it) => it.end?.()),
  };
}
