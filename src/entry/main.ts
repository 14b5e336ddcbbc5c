// What the other entry points need. Loading it patches nothing, and loads no runner.
import { rarerPart } from '../loggers/families.js';
import { realProcess } from '../platform/process.js';
import '../report/edit-distance.js';
import { wording } from '../report/wording.js';

export { directLoader } from './direct-loader.js';
export * from './public.js';
export { assertHasLogged, assertLogs } from '../expect/matcher-bridge.js';
export { logsChai } from '../runners/chai.js';
export { mochaHooks, useLogSandbox } from '../runners/mocha.js';
export { mochaGlobalSetup } from '../runners/mocha-workers.js';
export { installInNodeTest } from '../runners/node-test.js';
export * from '../sandbox/fail-on.js';
export * from '../sandbox/options.js';
export { loadSinonAtOnce, requiredSinon } from '../spy/sinon/lazy-sinon.js';
export { withSinon } from '../spy/spy-logger.js';

/** Jest refuses to load a file between tests and after the last one, when a late log may need it. */
export function loadAheadUnderJest(): void {
  if (process === realProcess) return;
  wording();
  rarerPart();
}
