import type { Around } from '../loggers/adapter.js';
import { findActivity, withoutLogs } from '../records/activity.js';
import type { Draft } from '../records/record.js';
import { lastSeq } from '../records/store.js';
import { openSources } from '../sandbox/managed-source.js';
import { runningSandbox } from '../sandbox/ownership.js';
import { publishUnconfirmed } from '../sandbox/recorder.js';
import { merge } from '../util/snapshot.js';
import { isPlain, valueAt } from '../util/values.js';
import { repeats } from './delegation.js';
import { LoggerSource } from './logger-source.js';
import { type CallToRead, readCall } from './read-call.js';

const DOUBT =
  "came from another instance of the logger's class, which may be a child from before the spy. " +
  'Spy on the logger before it makes children, or spy on that instance too.';

/** The instances whose call is in progress. One level method may pass its log on to another. */
const calling = new Set<object>();

/** The spies on this class whose child `other` may be, unless it is known to be one's. */
function possibleParents(prototype: object, other: object): LoggerSource[] {
  const spies = openSources().filter((it) => it instanceof LoggerSource);
  if (spies.some((spy) => spy.findSourceOf(other))) return [];
  return spies.filter(
    ({ logger, family }) =>
      Object.prototype.isPrototypeOf.call(prototype, logger) && family.hasAddedTo?.(logger, other),
  );
}

/** We were not there when it was given its bindings, so any plain object that it has may be them. */
function readAsChild(parent: LoggerSource, other: object, call: CallToRead): Draft | undefined {
  const draft = readCall(parent, call);
  const bindings = Object.keys(other)
    .map((key) => valueAt(other, key))
    .filter(isPlain);
  const name = parent.adapter.name?.(other);
  return (
    draft && { ...draft, name: name ?? draft.name, fields: merge([...bindings, draft.fields]) }
  );
}

/** Stands in front of a class's level method. Nothing proves whose child an instance is. */
export function aroundOtherInstances(prototype: object, method: string): Around {
  return (self, args, proceed) => {
    if (calling.has(self) || findActivity('reporting') || findActivity('reading')) return proceed();
    const calls = possibleParents(prototype, self).map((spy) => ({
      spy,
      draft: withoutLogs(() => readAsChild(spy, self, { method, args })),
    }));
    if (calls.length === 0) return proceed();
    const before = lastSeq();
    calling.add(self);
    try {
      return proceed();
    } finally {
      calling.delete(self);
      const owner = runningSandbox();
      const recorded = owner.store
        .entriesAfter(before)
        .filter(({ source }) => calls.some(({ spy }) => source.isWithin(spy.root)))
        .map(({ level, record }) => ({ level, message: record.message }));
      for (const { spy, draft } of calls) {
        if (draft && !recorded.some((inner) => repeats(draft, inner)))
          publishUnconfirmed(spy, draft, DOUBT, owner);
      }
    }
  };
}
