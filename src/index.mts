// The code and its state are CommonJS, shared with `require`. Only Sinon is the imported copy.
import { loadLibrary } from './entry/singleton.js';
// Sinon comes second. Vitest 3.0's VM pools keep no hold on a CommonJS module that waits for its
// turn, and Node 20 crashes if it is collected meanwhile, as is likely while Sinon loads.
import sinon from 'sinon';

// Nothing public tells whether an ES module is loaded, so it cannot wait until a test needs it.
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the build exports each member by name
const api = loadLibrary().createApi({ load: () => sinon, findLoaded: () => sinon });
