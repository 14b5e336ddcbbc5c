/* eslint-disable @typescript-eslint/no-require-imports -- Sinon is loaded only when it is needed */
import { loadLibrary } from './entry/singleton.js';
import type { SinonLoader, StubMaker } from './core/spy/sinon/lazy-sinon.js';

const unwrap = (sinon: StubMaker & { default?: StubMaker }): StubMaker => sinon.default ?? sinon;

/** Nothing tells whether a bundle has loaded its own Sinon yet, so there it is loaded at once. */
function bundledSinon(): SinonLoader {
  const load = (): StubMaker => unwrap(require('sinon'));
  return { load, findLoaded: load };
}

function installedSinon(): SinonLoader {
  const paths = [require.resolve('sinon')];
  // Jest's jsdom picks Sinon's browser build, an ES module that Jest cannot parse before Node 24.
  const isBrowserBuild = paths[0]?.endsWith('-esm.js');
  if (isBrowserBuild) paths.push(require.resolve('sinon/lib/sinon.js'));
  function load(): StubMaker {
    try {
      return unwrap(require('sinon'));
    } catch (error) {
      if (!isBrowserBuild) throw error;
      return require('sinon/lib/sinon.js');
    }
  }
  function findLoaded(): StubMaker | undefined {
    const loaded = paths.map((path) => require.cache[path]).find((it) => it?.loaded);
    return loaded && unwrap(loaded.exports);
  }
  return { load, findLoaded };
}

const isBundled = typeof module.filename !== 'string';

Object.assign(exports, loadLibrary().createApi(isBundled ? bundledSinon() : installedSinon()));
