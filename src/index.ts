/* eslint-disable @typescript-eslint/no-require-imports -- Sinon is loaded only when it is needed */
import { loadLibrary } from './entry/singleton.js';
import type { SinonLoader, StubMaker } from './core/spy/sinon/lazy-sinon.js';

const library = loadLibrary();

const unwrap = (sinon: StubMaker & { default?: StubMaker }): StubMaker => sinon.default ?? sinon;

/** Nothing tells whether a bundle has loaded its own Sinon yet, so there it is loaded at once. */
function bundledSinon(): SinonLoader {
  const load = (): StubMaker => unwrap(require('sinon'));
  return { load, findLoaded: load };
}

/** Jest's jsdom picks Sinon's browser build, an ES module that Jest cannot parse before Node 24. */
function pathsOfSinon(): string[] {
  try {
    const picked = require.resolve('sinon');
    return picked.endsWith('-esm.js') ? [picked, require.resolve('sinon/lib/sinon.js')] : [picked];
  } catch (cause) {
    throw new library.LogUsageError('expect-logs needs Sinon: npm install --save-dev sinon', {
      cause,
    });
  }
}

function installedSinon(): SinonLoader {
  const paths = pathsOfSinon();
  function load(): StubMaker {
    try {
      return unwrap(require('sinon'));
    } catch (error) {
      if (paths.length === 1) throw error;
      return require('sinon/lib/sinon.js');
    }
  }
  function findLoaded(): StubMaker | undefined {
    // Under a loader such as Playwright's, `require` may have no cache.
    const loaded = paths.map((path) => require.cache?.[path]).find((it) => it?.loaded);
    return loaded && unwrap(loaded.exports);
  }
  return { load, findLoaded };
}

const isBundled = typeof module.filename !== 'string';

Object.assign(exports, library.createApi(isBundled ? bundledSinon() : installedSinon()));
