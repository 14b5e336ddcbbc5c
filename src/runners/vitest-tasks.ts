import type { Expect } from './expect-matchers.js';
import type { GetSuiteHooks } from './vitest-around-each.js';

// These are the parts of Vitest's tasks and runner that are used.

export interface TaskError {
  name?: string;
  message: string;
  stack?: string;
}

/** A test, a suite or a file. */
export interface Task {
  readonly id: string;
  readonly name: string;
  readonly mode: string;
  readonly meta: unknown;
  readonly suite?: Task;
  readonly file?: Task;
  readonly filepath?: string;
  readonly projectName?: string;
  /** Only a suite or a file has these. */
  readonly tasks?: readonly Task[];
  readonly repeats?: number;
  readonly timeout?: number;
  /** `_local` says whether the test has taken an `expect` of its own from its context. */
  readonly context?: { readonly _local?: boolean; readonly expect: Expect };
  fails?: boolean;
  result?: { state: string; pending?: boolean; errors?: TaskError[] };
}

/** The hooks of Vitest's runner API that are used. */
export interface Runner {
  readonly config?: { readonly pool?: string; readonly isolate?: boolean };
  onBeforeRunSuite?(suite: Task): unknown;
  onBeforeRunTask?(test: Task): unknown;
  onBeforeTryTask?(test: Task): unknown;
  runTask?(test: Task): unknown;
  onAfterRetryTask?(test: Task): unknown;
  onAfterRunTask?(test: Task): unknown;
  onAfterRunSuite?(suite: Task): unknown;
  onCleanupWorkerContext?(cleanup: () => unknown): void;
  onTaskUpdate?(updates: unknown[], events: unknown[]): unknown;
}

/** What Vitest knows of a task besides its properties. */
export interface TaskGetters {
  readonly getBody: (test: Task) => () => unknown;
  readonly getHooks?: GetSuiteHooks;
}

/** What gathers the tests and hooks of a suite while its body runs. That of a file has no name. */
export interface Collector {
  readonly name: string;
  on(name: 'beforeAll', hook: () => void): void;
}

export const parentOf = (task: Task): Task | undefined =>
  task.suite ?? (task.filepath ? undefined : task.file);

export const testsIn = (task: Task): Task[] => task.tasks?.flatMap(testsIn) ?? [task];

export function titleOf({ name, suite }: Task): string {
  return suite ? `${titleOf(suite)} > ${name}` : name;
}
