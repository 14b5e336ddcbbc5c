import { library } from './shared.js';

const { logsChai } = library;

// So that `chai.use(require('expect-logs/chai'))` works as well as the named and default forms.
export = Object.assign(logsChai, { logsChai, default: logsChai });
