import type { SinonSpy } from 'sinon';
import { unrecorded } from '../../records/activity.js';
import { getOrCreate } from '../../util/values.js';
import type { SpySettings } from '../options.js';
import type { StubMaker } from './lazy-sinon.js';

/** The members that `calledBefore` uses, and that Sinon's types leave out. */
export type Counted<Fake> = Fake & {
  callIds: number[];
  errorsWithCallStack: unknown[];
  sinonContext?: { callId: number };
};

/** Makes a fake that counts in a sandbox's call order, but which the sandbox does not keep. */
export function createUntracked<Fake>(sandbox: StubMaker, make: () => Fake): Counted<Fake> {
  const fakes = (sandbox as StubMaker & { getFakes(): unknown[] }).getFakes();
  const { length } = fakes;
  const fake = unrecorded(make);
  fakes.length = length;
  return fake as Counted<Fake>;
}

const counters = new WeakMap<StubMaker, Counted<SinonSpy>>();

/** The next place in a sandbox's call order. */
export function nextIdIn(sandbox: StubMaker): number {
  const counter = getOrCreate(counters, sandbox, () =>
    createUntracked(sandbox, () => sandbox.spy()),
  );
  if (typeof counter.sinonContext?.callId === 'number') return counter.sinonContext.callId++;
  // An older Sinon keeps the count to itself.
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  counter();
  Error.stackTraceLimit = limit;
  const [id = 0] = counter.callIds;
  counter.resetHistory();
  return id;
}

/** A call from before Sinon was loaded gets a number for now: -1, then -2. */
export function nextCallId({ sandbox, sinon }: SpySettings): number {
  const counting = sandbox ?? sinon.ifLoaded();
  return counting ? nextIdIn(counting) : -++sinon.earlyCalls;
}

/** Renumbers a call from before Sinon was loaded, so that it comes before Sinon's first, which is 0. */
export function finalCallId(id: number, { sinon }: SpySettings): number {
  return id < 0 ? -id - 1 - sinon.earlyCalls : id;
}
