import { host } from '#host';
import { ownV8FrameTest } from '../util/own-code.js';
import { override, type Undo, undoAll } from '../util/patch.js';
import type { LoggerSource } from './logger-source.js';

// Jest's console, `console.trace`, log4js and tslog find their caller by counting frames. While such
// a logger runs, stack traces are formatted without the frames that the spy has put in between.

/** More than the spy and the Sinon stubs of a logger and its parent add. */
const EXTRA_FRAMES = 40;
const SINON = /[\\/]node_modules[\\/]sinon[\\/]/;

function withoutOwnFrames(
  frames: NodeJS.CallSite[],
  isOwn: (frame: NodeJS.CallSite) => boolean,
): NodeJS.CallSite[] {
  let isInSpy = false;
  return frames.filter((frame) => {
    const file = frame.getFileName() ?? '';
    isInSpy = isOwn(frame) || (isInSpy && (file === '' || SINON.test(file)));
    return !isInSpy;
  });
}

function hideIn(realm: ErrorConstructor): Undo {
  const isOwn = ownV8FrameTest();
  const { prepareStackTrace, stackTraceLimit } = realm;
  // jsdom and Jest start without one, and Node then falls back on that of its main realm.
  const format = prepareStackTrace ?? host.errorClasses.at(-1)?.prepareStackTrace;
  const formatWithout = (error: Error, frames: NodeJS.CallSite[]): unknown => {
    const others = withoutOwnFrames(frames, isOwn);
    // An error from before the call may be formatted only now, and keeps all of its frames.
    const shown = others.length < frames.length ? others.slice(0, stackTraceLimit) : frames;
    return format
      ? format(error, shown)
      : [Error.prototype.toString.call(error), ...shown].join('\n    at ');
  };
  return undoAll([
    override(realm, 'stackTraceLimit', stackTraceLimit + EXTRA_FRAMES),
    override(realm, 'prepareStackTrace', formatWithout),
  ]);
}

/** For a logger that sets a formatter and a limit of its own, and then captures a trace. */
function hideAtCapture(): Undo {
  const { captureStackTrace } = Error;
  return override(
    Error,
    'captureStackTrace',
    function capture(holder: object, top = capture): void {
      const undo = hideIn(Error);
      captureStackTrace(holder, top);
      // V8 formats a trace when it is first read.
      Reflect.get(holder, 'stack');
      undo();
    },
  );
}

/** Hides our frames if this call names its caller, and returns the function that shows them again. */
export function hideOwnFrames(source: LoggerSource, method: string): Undo | undefined {
  const how = source.namesCaller(method);
  if (!how) return undefined;
  return how === 'by frames' ? hideAtCapture() : undoAll(host.errorClasses.map(hideIn));
}
