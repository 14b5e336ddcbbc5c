import { library } from './shared.js';

// Jest itself provides this module, also where `injectGlobals` is off.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- its absence needs a message
library.installInJest(() => require('@jest/globals'));
