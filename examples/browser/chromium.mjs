import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find(existsSync);
if (!executablePath) throw new Error('This needs chromium on the PATH.');

// Playwright's and Puppeteer's own flags turn off the rest of Chromium's background traffic.
export const launchOptions = {
  executablePath,
  args: ['--disable-quic', '--disable-component-update'],
};
