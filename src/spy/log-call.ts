import { type Level, levelKey, standardLevel } from '../records/levels.js';
import { textOf } from '../records/print.js';
import type { Draft, LogContent } from '../records/record.js';
import { merge, snapshot } from '../records/snapshot.js';
import type { Trace } from '../records/stack.js';
import { isError, isPlain } from '../records/values.js';
import { isPrinting } from '../report/terminal.js';
import { publish } from '../sandbox/recorder.js';
import type { Spy } from './spy.js';
import { LazyStub } from './stub.js';

/** A call to a level method, or one that stands for it. */
export interface Call {
  readonly method: string;
  readonly self: unknown;
  readonly args: unknown[];
  /** Calls the real logger. */
  proceed(args: unknown[]): unknown;
  readonly trace?: Trace;
  /** It came by a way that level methods themselves may go. */
  readonly indirect?: boolean;
  readonly read?: (args: readonly unknown[]) => LogContent;
}

let reading = false;

export const wantsCallSite = ({ settings }: Spy): boolean =>
  settings.callSite ?? settings.stubs ?? true;

/** Records a call, then hands it to the stubs and the real logger. */
export function dispatch(spy: Spy, call: Call): unknown {
  const { method, args } = call;
  const root = spy.root as Spy;
  const outer = root.calling;
  const inner = outer && (call.indirect || !outer.adapter.independent);
  if (inner || isPrinting()) return call.proceed(args);
  // A `toString` that logs would log twice, since it was we who called it.
  if (reading) return spy.adapter.mutedResult?.(spy.logger, method);

  const draft = draftOf(spy, call);
  const muted = draft && (publish(spy, draft) || spy.settings.passthrough === false);
  const run = (given: unknown[]): unknown => {
    if (muted) return spy.adapter.mutedResult?.(spy.logger, method);
    root.calling = spy;
    try {
      return call.proceed(given);
    } finally {
      root.calling = outer;
    }
  };
  if (!draft || spy.settings.stubs === false) return run(args);
  const stubs: LazyStub[] = [];
  for (let at: Spy | undefined = spy; at?.isOpen; at = at.parent) {
    if (at.settings.stubs !== false) stubs.push(at.stubOf(method));
  }
  return LazyStub.call(stubs, call.self, args, run);
}

function levelNamed(spy: Spy, name: string | number): Level {
  const key = levelKey(name);
  return standardLevel(key) ?? spy.levels.get(key) ?? { name: key, rank: NaN };
}

function draftOf(spy: Spy, { method, args: given, trace, read }: Call): Draft | undefined {
  const { adapter, logger } = spy;
  const args = given.map(snapshot);
  const level = spy.levelOf(method) ?? levelNamed(spy, method || 'none');
  reading = true;
  try {
    const content = read ? read(args) : adapter.read(logger, method, args);
    if (!content) return undefined;
    const bindings = adapter.bindings ? adapter.bindings(logger) : spy.bindings;
    let { fields } = content;
    if (!isEmpty(bindings) || !isPlain(fields)) fields = merge([snapshot(bindings), fields]);
    return {
      level: content.level === undefined ? level : levelNamed(spy, content.level),
      name: content.name ?? spy.name,
      message: textOf(content.message),
      args,
      fields,
      error: content.error,
      time: content.time,
      trace,
    };
  } catch {
    // A getter, a proxy or a `toString` threw. The call is a record all the same.
    const text = args.find((arg) => typeof arg === 'string') ?? args.map(textOf).join(' ');
    return { level, name: nameOf(spy), message: text, args, ...salvage(args), trace };
  } finally {
    reading = false;
  }
}

function isEmpty(object: object | undefined): boolean {
  for (const _ in object) return false;
  return true;
}

function nameOf(spy: Spy): string {
  try {
    return spy.name;
  } catch {
    return '';
  }
}

function salvage(args: readonly unknown[]): Pick<Draft, 'fields' | 'error'> {
  return { fields: args.find(isPlain), error: args.find(isError) };
}
