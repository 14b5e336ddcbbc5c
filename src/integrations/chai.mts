import { logsChai } from './chai-plugin.js';

export { logsChai, logsChai as default };
