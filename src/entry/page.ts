// What only a browser test needs.
import './main.js';

export { logFixtures } from '../runners/playwright.js';
export { watchPage } from '../watch/page.js';
