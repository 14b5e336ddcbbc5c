/* eslint-disable @typescript-eslint/no-require-imports -- the path depends on the environment */
import type { SinonStatic } from 'sinon';

/** The copy of Sinon that a CommonJS test gets from `require`. */
export function requireSinon(): SinonStatic {
  try {
    return require('sinon');
  } catch (error) {
    // Jest's jsdom picks Sinon's browser build, an ES module that Jest cannot parse.
    if (!require.resolve('sinon').endsWith('sinon-esm.js')) throw error;
    return require('sinon/lib/sinon.js');
  }
}
