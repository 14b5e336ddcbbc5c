// These are the parts of jest-circus's state that are used. They are the same from 28 to 30.

export type HookType = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';
export type Body = (...args: unknown[]) => unknown;

export interface Hook {
  type: HookType;
  fn: Body;
  parent: Block;
}

export interface Block {
  name: string;
  parent?: Block;
  hooks: Hook[];
  children: (Block | Test)[];
}

export interface Test {
  name: string;
  parent: Block;
  fn?: Body;
  concurrent: boolean;
  failing?: boolean;
  timeout?: number;
  status?: string;
  asyncError: Error;
  /** Each is an error, or an error paired with the `asyncError` of its test or hook. */
  errors: unknown[];
}

export interface State {
  rootDescribeBlock: Block;
  currentDescribeBlock: Block;
  hasStarted: boolean;
  currentlyRunningTest: Test | null;
  unhandledErrors: unknown[];
  testTimeout: number;
}

export const titleOf = ({ name, parent }: Block | Test): string =>
  parent?.parent ? `${titleOf(parent)} ${name}` : name;

export const testsIn = ({ children }: Block): Test[] =>
  children.flatMap((child) => ('children' in child ? testsIn(child) : child));

/** Jest runs the `afterEach` hooks of the innermost block first, and a body must end before those. */
export function putBeforeAfterEachHooks(block: Block, hook: Hook): void {
  if (block.hooks.some(({ type }) => type === 'afterEach'))
    block.hooks.unshift({ ...hook, parent: block });
  for (const child of block.children) if ('children' in child) putBeforeAfterEachHooks(child, hook);
}

/** Jest has listed the `afterAll` hooks by now, so they trade contents and not places. */
export function moveHook(root: Block, type: HookType, fn: Body, to: 'first' | 'last'): void {
  const hooks = root.hooks.filter((hook) => hook.type === type);
  const ours = hooks.filter((hook) => hook.fn === fn);
  const others = hooks.filter((hook) => hook.fn !== fn);
  const contents = (to === 'first' ? [...ours, ...others] : [...others, ...ours]).map((it) => ({
    ...it,
  }));
  hooks.forEach((hook, index) => Object.assign(hook, contents[index]));
}

export function findState(): State | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    (symbol) => symbol.description === 'JEST_STATE_SYMBOL',
  );
  const state: State | undefined = key && Reflect.get(globalThis, key);
  return Array.isArray(state?.rootDescribeBlock?.hooks) ? state : undefined;
}
