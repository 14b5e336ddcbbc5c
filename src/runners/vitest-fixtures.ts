import { runAsFixture } from '../core/sandbox/ownership.js';
import { intercept, wrapFunction } from '../core/util/intercept.js';
import type { Method } from '../core/util/patch.js';
import { isObject } from '../core/util/values.js';

// Vitest sets up a fixture of a file or a worker inside the first test that uses it, and has no hook
// around that. So such fixtures are wrapped where they are declared, and what they open lives on.

type Scopes = ReadonlyMap<string, unknown>;

const fileReleases: (() => void)[] = [];
const workerFixtures: unknown[] = [];

export function releaseFileFixtures(): void {
  for (const release of fileReleases.splice(0).reverse()) release();
}

/** A fixture's function returns when its teardown is over. */
export async function waitForWorkerFixtures(): Promise<void> {
  await Promise.allSettled(workerFixtures.splice(0));
}

function inScope(fixture: unknown, scope: unknown): unknown {
  if (typeof fixture !== 'function' || (scope !== 'file' && scope !== 'worker')) return fixture;
  const keepRelease = (release: () => void): void => {
    if (scope === 'file') fileReleases.push(release);
  };
  return wrapFunction(fixture as Method, (_, call) => {
    const result = runAsFixture(keepRelease, call);
    if (scope === 'worker') workerFixtures.push(result);
    return result;
  });
}

/** Takes `({ name: fn, name: [fn, options] })`, `(name, fn)` and `(name, options, fn)`. */
function wrapFixtures(args: unknown[], scopes: Map<string, unknown>): unknown[] {
  // A fixture that overrides another has its scope, unless it names one.
  const wrap = (name: string, fixture: unknown, options?: unknown): unknown => {
    if (isObject(options) && options.scope) scopes.set(name, options.scope);
    return inScope(fixture, scopes.get(name));
  };
  const [first, second] = args;
  if (typeof first === 'string') {
    return args.with(-1, wrap(first, args.at(-1), args.length > 2 ? second : undefined));
  }
  const fixtures = Object.entries(first ?? {}).map(([name, it]: [string, unknown]) => [
    name,
    Array.isArray(it) && isObject(it[1]) ? it.with(0, wrap(name, it[0], it[1])) : wrap(name, it),
  ]);
  return [Object.fromEntries(fixtures), ...args.slice(1)];
}

/** Covers `test`, and each test function that extends it. */
export function watchFixtures(test: object, inherited: Scopes = new Map()): void {
  for (const method of ['extend', 'override', 'scoped']) {
    intercept(test, method, (args, call) => {
      const scopes = new Map(inherited);
      const extended = call(wrapFixtures(args, scopes)) as object;
      if (method === 'extend') watchFixtures(extended, scopes);
      return extended;
    });
  }
}
