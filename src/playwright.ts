import { loadLibrary } from './entry/singleton.js';
import type { LogFixtures } from './runners/playwright.js';

/**
 * A sandbox around each Playwright test, and the fixture `pageLogs`.
 * @example const test = base.extend(logFixtures);
 */
export const logFixtures: LogFixtures = loadLibrary().logFixtures;
