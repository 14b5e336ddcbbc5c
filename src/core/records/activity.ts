import type { Draft } from './record.js';
import type { Source } from './source.js';
import type { Entry } from './store.js';

/** A log call whose arguments have been read into a draft. */
export interface RecordedCall {
  readonly draft: Draft;
  /** A muted call is made only for the sake of a mock. */
  isMuted: boolean;
  /** It goes to the logger only for a watch to see its output, which that watch must not let out. */
  isHeldAtWatch?: boolean;
  /** Its record, once that is published. */
  entry?: Entry;
  /** Set while the record waits for bindings. Given them, it publishes the record. */
  publish?(bindings: object | undefined): void;
}

/** The real logger is handling a call that has been recorded. */
export interface Logging {
  readonly kind: 'logging';
  readonly source: Source;
  readonly recorded: RecordedCall;
  /** The level method that was called, or that the call stands for. */
  readonly method: string;
  /** The wrapped method that it came through, such as winston's `write`. Unset for a level method. */
  readonly wrappedMethod: PropertyKey | undefined;
  /** Whether the logger has handed the call to another spied method yet. */
  isPassedOn: boolean;
}

/** An adapter's wrapper is handling a call, and was given `proceed` to make the real one. */
export interface Wrapping {
  readonly kind: 'wrapping';
  readonly proceed: () => unknown;
  /** The wrapped method's key. */
  readonly key: PropertyKey;
  /** The function that `proceed` calls. */
  readonly original: unknown;
}

/** What is going on, further up the call stack, at the moment when a spied method is called. */
export type Activity =
  | Logging
  | Wrapping
  /** A test's own mock over this method has the call, and may or may not pass it on to the spy. */
  | {
      readonly kind: 'mocking';
      readonly target: object;
      readonly key: PropertyKey;
      isPassedOn: boolean;
    }
  /** The spy is recording a call that a mock did not pass on. If accounted for, `failOn` ignores it. */
  | { readonly kind: 'swallowed'; readonly isAccountedFor: boolean }
  /** A mock tool that the spy watches is putting a mock on, or taking some off. */
  | { readonly kind: 'changingMocks' }
  /** The spy is reading a call's arguments. What their `toString` or getters log is held back. */
  | { readonly kind: 'reading'; readonly held: HeldCall[] }
  /** A logger is making a child or changing its level, so objects may be half built. */
  | { readonly kind: 'reconfiguring' }
  /** The library is printing, or is running a user's matcher in the middle of a call. */
  | { readonly kind: 'reporting' };

export interface HeldCall {
  readonly method: string;
  release(): void;
}

export type ActivityOf<Kind> = Extract<Activity, { kind: Kind }>;

/** Outermost first. Log calls are synchronous, so it is empty between them. */
const stack: Activity[] = [];

/** Use these two with `finally`, in the place of `runAs`, where each stack frame counts. */
export const startActivity = (activity: Activity): void => void stack.push(activity);
export const endActivity = (): void => void stack.pop();

export function runAs<T>(activity: Activity, fn: () => T): T {
  stack.push(activity);
  try {
    return fn();
  } finally {
    stack.pop();
  }
}

/** The innermost activity of this kind that passes the test. */
export function findActivity<Kind extends Activity['kind']>(
  kind: Kind,
  test?: (activity: ActivityOf<Kind>) => boolean,
): ActivityOf<Kind> | undefined {
  for (let depth = stack.length - 1; depth >= 0; depth--) {
    const activity = stack[depth] as ActivityOf<Kind>;
    if (activity.kind === kind && (!test || test(activity))) return activity;
  }
  return undefined;
}

/** The call in progress for which a wrapper was given this `proceed`, if it is one of ours. */
export const findWrapping = (proceed: unknown): Wrapping | undefined =>
  findActivity('wrapping', (it) => it.proceed === proceed);

/** Whatever `fn` logs goes to the real logger and makes no record. */
export const unrecorded = <T>(fn: () => T): T => runAs({ kind: 'reporting' }, fn);

/** Whatever `fn` logs is neither recorded nor printed. */
export const withoutLogs = <T>(fn: () => T): T => runAs({ kind: 'reading', held: [] }, fn);
