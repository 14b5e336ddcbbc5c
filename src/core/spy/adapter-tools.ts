import type { Around, FamilyTools } from '../loggers/adapter.js';
import { findActivity } from '../records/activity.js';
import { giveNotice } from '../report/notice.js';
import { openSources } from '../sandbox/open-sources.js';
import { traceAbove } from '../util/stack.js';
import { handleCall } from './log-call.js';
import { LoggerSource } from './logger-source.js';
import type { Patches, WrappedCall } from './spied-methods.js';
import { spyPatchOf } from './spy-patch.js';

/** What the tools need of the spy, which alone can make another. */
interface Host extends LoggerSource {
  readonly patches: Patches;
  /** Whether it needs wraps of its own, as it inherits none from a parent of its family. */
  readonly needsOwnWraps: boolean;
  readonly changeLevel: Around;
  readonly follow: Around;
  readonly makeChild: Around;
  adopt(child: object): unknown;
  isSpied(logger: object): boolean;
}

/** Past the frames of a logger, of a mock tool and of our own wrap. */
const FRAMES_TO_CALL_SITE = 20;

const NO_WRAP = Symbol('a way in that an adapter made up');

export function createTools(host: Host): FamilyTools {
  const { patches } = host;
  return {
    given: host.needsOwnWraps,
    wrap: (target, key, around) => patches.wrap(target, key, around, true),
    log: function log(logger, method, args, proceed, read) {
      const source = host.findSourceOf(logger);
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
    adopt: (child) => void host.adopt(child),
    find: (descendant) => void host.findSourceOf(descendant),
    isSpied: (logger) => host.isSpied(logger),
    isMocked: (method) => spyPatchOf(Reflect.get(host.logger, method))?.coversMock ?? false,
    survive: (key) => patches.wrap(host.logger, key, host.changeLevel.bind(host), false),
    follow(key) {
      if (!host.methods.has(key)) patches.wrapIfPossible(host.logger, key, host.follow.bind(host));
    },
    wrapChildMaker(prototype, method) {
      const around: Around = (self, args, proceed) =>
        host.findSourceOf(self) ? host.makeChild(self, args, proceed) : proceed();
      patches.wrap(prototype, method, around, false);
    },
    giveNotice,
    cannotSee: (why) => void (host.blindSpot = why),
    onRestore: (undo) => patches.onRemove(undo),
    spiedLoggers: () =>
      openSources().flatMap((it) =>
        it instanceof LoggerSource && it.adapter === host.adapter ? [it.logger] : [],
      ),
    caller() {
      const outer = findActivity(
        'logging',
        (it) => (it.source as LoggerSource).adapter === host.adapter,
      );
      return outer && !outer.isPassedOn && outer.wayIn !== host.family.lastWayIn
        ? outer.source.subject
        : undefined;
    },
  };
}
