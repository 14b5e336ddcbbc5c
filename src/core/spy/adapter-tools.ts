import type { Around, FamilyTools } from '../loggers/adapter.js';
import { findActivity, findWrapping } from '../records/activity.js';
import { giveNotice } from '../report/notice.js';
import { openSources } from '../sandbox/open-sources.js';
import { traceAbove } from '../util/stack.js';
import { recordCall } from './record-call.js';
import { LoggerSource } from './logger-source.js';
import { spyLayerOf } from './spy-layer.js';
import type { Spy } from './spy.js';

/** Enough to get past the frames of a logger, of a mock tool and of our own wrapper. */
const FRAMES_TO_CALL_SITE = 20;

/** Stands for the wrapped method when an adapter gives `log` a `proceed` function of its own. */
const UNKNOWN_METHOD = Symbol('unknown method');

/** The `spy` argument of an adapter's `attach`. */
export function createTools(spy: Spy): FamilyTools {
  const { instrumentation } = spy;
  return {
    given: spy.needsOwnWrappers,
    wrap: (target, key, around) => instrumentation.wrap(target, key, around, true),
    log: function log(logger, method, args, proceed, read) {
      const source = spy.findSourceOf(logger);
      if (!source) return proceed();
      const wrapping = findWrapping(proceed);
      const frames = source.framesToCapture(FRAMES_TO_CALL_SITE);
      return recordCall(source, {
        method,
        self: logger,
        args,
        trace: frames ? traceAbove(log, frames) : undefined,
        wrappedMethod: wrapping?.key ?? UNKNOWN_METHOD,
        read,
        original: wrapping?.original,
        callOriginal: () => proceed(),
      });
    },
    adopt: (child) => void spy.adopt(child),
    adoptDescendant: (descendant) => void spy.findSourceOf(descendant),
    isSpied: (logger) => spy.isSpied(logger),
    isMocked: (method) => spyLayerOf(Reflect.get(spy.logger, method))?.wrapsMock ?? false,
    survive: (key) => instrumentation.wrap(spy.logger, key, spy.aroundLevelChange.bind(spy), false),
    wrapUnknownMethod(key) {
      if (!spy.methods.has(key))
        instrumentation.wrapIfPossible(spy.logger, key, spy.aroundUnknownMethod.bind(spy));
    },
    wrapChildMaker(prototype, method) {
      const around: Around = (self, args, proceed) =>
        spy.findSourceOf(self) ? spy.aroundChildMethod(self, args, proceed) : proceed();
      instrumentation.wrap(prototype, method, around, false);
    },
    giveNotice,
    cannotSee: (why) => void (spy.blindSpot = why),
    onRestore: (undo) => instrumentation.onRemove(undo),
    spiedLoggers: () =>
      openSources().flatMap((it) =>
        it instanceof LoggerSource && it.adapter === spy.adapter ? [it.logger] : [],
      ),
    callingLogger() {
      const outer = findActivity(
        'logging',
        (it) => (it.source as LoggerSource).adapter === spy.adapter,
      );
      return outer && !outer.isPassedOn && outer.wrappedMethod !== spy.family.finalWriteMethod
        ? outer.source.subject
        : undefined;
    },
  };
}
