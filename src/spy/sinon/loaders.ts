import { Module } from 'node:module';
import { fileURLToPath } from 'node:url';
import { realFs } from '../../platform/fs.js';
import type { SinonLoader, StubMaker } from './lazy-sinon.js';

// `require` and `import` each load a Sinon of their own, and a stub of one ignores the other's
// matchers. So each entry point brings a loader for the copy that its user has.

const unwrap = (exports: StubMaker & { default?: StubMaker }): StubMaker =>
  exports.default ?? exports;

export function requiredSinon(require: NodeJS.Require): SinonLoader {
  const paths = [require.resolve('sinon')];
  // Jest's jsdom picks Sinon's browser build, an ES module that Jest cannot parse before Node 24.
  if (paths[0]?.endsWith('-esm.js')) paths.push(require.resolve('sinon/lib/sinon.js'));
  function load(): StubMaker {
    try {
      return unwrap(require('sinon'));
    } catch (error) {
      if (!paths[1]) throw error;
      return require(paths[1]);
    }
  }
  function findLoaded(): StubMaker | undefined {
    const module = paths.map((path) => require.cache[path]).find((it) => it?.loaded);
    return module && unwrap(module.exports);
  }
  return { load, loadAny: load, findLoaded };
}

/** What Node does to `require` an ES module: it evaluates the source, unless it has that file. */
function requireModule(path: string, source: string): { default: StubMaker } {
  const module = new Module(path);
  Reflect.get(module, '_compile').call(module, source, path, 'module');
  return module.exports;
}

/** Nothing lists the ES modules that are loaded. Asked with this source, Node loads no new one. */
const NO_SOURCE = ')';

/** False for a module that a runner evaluates by itself, and on a Node that works in another way. */
function isBeingEvaluatedByNode(url: string): boolean {
  try {
    requireModule(fileURLToPath(url), NO_SOURCE);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_CYCLE_MODULE';
  }
}

interface ImportingModule {
  readonly url: string;
  resolve(name: string): string;
  importSinon(): Promise<{ default: StubMaker }>;
}

/** The module must call this while it is evaluated. */
export function importedSinon({ url, resolve, importSinon }: ImportingModule): SinonLoader {
  const loadAny = (): StubMaker => requiredSinon(Module.createRequire(url)).loadAny();
  if (!isBeingEvaluatedByNode(url)) {
    let imported: StubMaker | undefined;
    // If it fails, `loadAny` tells why, to a test that needs Sinon.
    importSinon().then(
      (namespace) => (imported = namespace.default),
      () => {},
    );
    return { load: () => imported, findLoaded: () => imported, loadAny };
  }

  const path = fileURLToPath(resolve('sinon'));
  const tryToLoad = (source: string): StubMaker | undefined => {
    try {
      return requireModule(path, source).default;
    } catch {
      return undefined;
    }
  };
  let wasAskedThisTurn = false;
  return {
    load: () => tryToLoad(realFs.readFileSync(path, 'utf8')),
    loadAny,
    findLoaded() {
      // Asking costs as much as ten calls, and an import never ends in the middle of a turn.
      if (wasAskedThisTurn) return undefined;
      wasAskedThisTurn = true;
      void Promise.resolve().then(() => (wasAskedThisTurn = false));
      return tryToLoad(NO_SOURCE);
    },
  };
}
