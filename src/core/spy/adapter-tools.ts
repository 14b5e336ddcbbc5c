import type { Around, FamilyTools } from '../loggers/adapter.js';
import { findActivity } from '../records/activity.js';
import { giveNotice } from '../report/notice.js';
import { openSources } from '../sandbox/open-sources.js';
import { traceAbove } from '../util/stack.js';
import { handleCall } from './record-call.js';
import { LoggerSource } from './logger-source.js';
import type { WrappedCall } from './instrumentation.js';
import { spyPatchOf } from './spy-layer.js';
import type { Spy } from './spy.js';

/** Past the frames of a logger, of a mock tool and of our own wrap. */
const FRAMES_TO_CALL_SITE = 20;

const NO_WRAP = Symbol('a way in that an adapter made up');

export function createTools(spy: Spy): FamilyTools {
  const { patches } = spy;
  return {
    given: spy.needsOwnWraps,
    wrap: (target, key, around) => patches.wrap(target, key, around, true),
    log: function log(logger, method, args, proceed, read) {
      const source = spy.findSourceOf(logger);
      if (!source) return proceed();
      const { original, key = NO_WRAP } = proceed as Partial<WrappedCall>;
      const frames = source.framesToCapture(FRAMES_TO_CALL_SITE);
      return handleCall(source, {
        method,
        self: logger,
        args,
        trace: frames ? traceAbove(log, frames) : undefined,
        wayIn: key,
        read,
        original,
        callOriginal: () => proceed(),
      });
    },
    adopt: (child) => void spy.adopt(child),
    find: (descendant) => void spy.findSourceOf(descendant),
    isSpied: (logger) => spy.isSpied(logger),
    isMocked: (method) => spyPatchOf(Reflect.get(spy.logger, method))?.coversMock ?? false,
    survive: (key) => patches.wrap(spy.logger, key, spy.changeLevel.bind(spy), false),
    follow(key) {
      if (!spy.methods.has(key)) patches.wrapIfPossible(spy.logger, key, spy.follow.bind(spy));
    },
    wrapChildMaker(prototype, method) {
      const around: Around = (self, args, proceed) =>
        spy.findSourceOf(self) ? spy.makeChild(self, args, proceed) : proceed();
      patches.wrap(prototype, method, around, false);
    },
    giveNotice,
    cannotSee: (why) => void (spy.blindSpot = why),
    onRestore: (undo) => patches.onRemove(undo),
    spiedLoggers: () =>
      openSources().flatMap((it) =>
        it instanceof LoggerSource && it.adapter === spy.adapter ? [it.logger] : [],
      ),
    caller() {
      const outer = findActivity(
        'logging',
        (it) => (it.source as LoggerSource).adapter === spy.adapter,
      );
      return outer && !outer.isPassedOn && outer.wayIn !== spy.family.lastWayIn
        ? outer.source.subject
        : undefined;
    },
  };
}
