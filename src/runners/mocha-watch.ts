import { compile } from '../core/matching/match.js';
import { giveNotice } from '../core/report/notice.js';
import { applyAllow } from '../core/sandbox/fail-on.js';
import { spiesAmong } from '../core/sandbox/managed-source.js';
import { defaultsListeners } from '../core/sandbox/manual.js';
import { openingsOf, openSources } from '../core/sandbox/open-sources.js';
import { wholeRun } from '../core/sandbox/run.js';
import { outside } from '../core/sandbox/sandbox.js';
import type { Settings } from '../core/sandbox/settings.js';
import { intercept } from '../core/util/intercept.js';
import { hasMethods } from '../core/util/values.js';
import { getBuiltinModule, realProcess } from '../host/node-process.js';
import { runnerModules } from '../node/runtime/modules.js';

// `mocha --watch` makes every run in one process. Before each, it forgets the test files and the
// watched modules, which then run again. So what those did in the last run is undone first.

type Module = NodeJS.Module;
type Opening = ReturnType<typeof openingsOf>[number];

const moduleCache = (): NodeJS.Require['cache'] =>
  getBuiltinModule('node:module').createRequire(realProcess.execPath).cache;

const isCached = (module?: Module): boolean =>
  module !== undefined && moduleCache()[module.filename] === module;

const allOpenings = (): Opening[] => openSources().flatMap(openingsOf);

/** It reads no getter. */
function isExportedBy({ exports }: Module, value: object): boolean {
  const members = Object.values(Object.getOwnPropertyDescriptors(Object(exports)));
  return exports === value || members.some((member) => member.value === value);
}

/** Between runs, Mocha itself writes to `console.error`, which is no log of the program. */
function allowStatusLines(): void {
  const allow = [compile(/\[mocha\] (waiting for changes|cleaning up)/)];
  outside.listeners.add((entry) => void applyAllow([entry], { ...outside.settings, allow }));
}

/** Made before the first test file is loaded, when only the files of `--require` have run. */
class WatchRuns {
  readonly #firstSettings = outside.settings;
  readonly #firstOpenings = new Set(allOpenings());
  readonly #firstSpies = spiesAmong(openSources());
  readonly #firstModules = Object.values(moduleCache()) as Module[];
  /** The module that was being loaded when a source was opened, if any was. */
  readonly #openedBy = new WeakMap<Opening, Module | undefined>();
  #changes: { module?: Module; settings: Partial<Settings> }[] = [];
  #loading?: Module;
  #count = 0;

  constructor() {
    allowStatusLines();
    defaultsListeners.add((settings) => this.#changes.push({ module: this.#loading, settings }));
  }

  /** Starts a run. `loadFiles` is Mocha's own method. */
  start(loadFiles: () => unknown): unknown {
    if (this.#count++ > 0) this.#undoLastRun();
    const { prototype } = getBuiltinModule('node:module');
    const undo = intercept(prototype, 'load', (_, load, module: Module) => {
      const outer = this.#loading;
      this.#switchTo(module);
      try {
        return load();
      } finally {
        this.#switchTo(outer);
      }
    });
    try {
      return loadFiles();
    } finally {
      undo();
      this.#noticeStaleSpies();
    }
  }

  #switchTo(module: Module | undefined): void {
    for (const opening of allOpenings())
      if (!this.#openedBy.has(opening)) this.#openedBy.set(opening, this.#loading);
    this.#loading = module;
  }

  /** A module that Mocha has kept will not run again, so its sources and options stay. */
  #undoLastRun(): void {
    wholeRun.begin();
    for (const opening of allOpenings().reverse()) {
      if (!this.#firstOpenings.has(opening) && !isCached(this.#openedBy.get(opening)))
        opening.release();
    }
    const unset = Object.fromEntries(Object.keys(outside.settings).map((key) => [key, undefined]));
    // Masks add up, so the present one has to go first.
    outside.configure({ mask: undefined });
    outside.configure({ ...unset, ...this.#firstSettings });
    this.#changes = this.#changes.filter(({ module }) => isCached(module));
    for (const { settings } of this.#changes) outside.configure(settings);
  }

  #noticeStaleSpies(): void {
    const wasLoadedAnew = (module: Module): boolean =>
      module.filename in moduleCache() && !isCached(module);
    if (!this.#firstModules.some(wasLoadedAnew)) return;
    const keptModules = this.#firstModules.filter(isCached);
    const mayBeStale = ({ subject, isOpen }: { subject: object; isOpen: boolean }): boolean =>
      isOpen && subject !== console && !keptModules.some((it) => isExportedBy(it, subject));
    if (!this.#firstSpies.some(mayBeStale)) return;
    giveNotice(
      'mocha --watch has loaded your modules anew, but not the files of --require. A logger that ' +
        'was made anew is not spied, so failOn is off for it. Give the set-up file to --file instead.',
      `stale spies in run ${this.#count}`,
    );
  }
}

/** `context` is the `this` of a global set-up, which is a runner unless Mocha is watching. */
export function followWatchRuns(context: unknown): void {
  if (hasMethods(Object(context), 'runSuite')) return;
  let runs: WatchRuns | undefined;
  for (const Mocha of runnerModules(/[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/)) {
    intercept(Object(Mocha.prototype), 'loadFiles', (_, loadFiles) =>
      (runs ??= new WatchRuns()).start(loadFiles),
    );
  }
}
