// What the other entry points need. Loading it has no effect, and loads no runner.
export * from './api.js';
export { assertHasLogged, assertLogs } from './expect/words.js';
export { logsChai } from './integrations/chai.js';
export { mochaHooks, useLogSandbox } from './integrations/mocha.js';
export { mochaGlobalSetup } from './integrations/mocha-workers.js';
export { installInNodeTest } from './integrations/node-test.js';
export { loadSinonAtOnce } from './spy/lazy-sinon.js';
export { importedSinon, requiredSinon } from './spy/sinon-loaders.js';
export { withSinon } from './spy/spy-logger.js';
