// What only a browser test needs.
export { logFixtures } from '../runners/playwright.js';
export { watchPage } from '../watch/page.js';
