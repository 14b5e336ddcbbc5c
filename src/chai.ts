import { loadLibrary } from './entry/singleton.js';

const { logsChai } = loadLibrary();

// So that `chai.use(require('expect-logs/chai'))` works as well as the named and default forms.
export = Object.assign(logsChai, { logsChai, default: logsChai });
