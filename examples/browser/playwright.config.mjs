import { launchOptions } from './chromium.mjs';

export default { reporter: 'list', use: { launchOptions } };
