import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { expectLogs, expectNoLogs, watchLogFile } from 'expect-logs';
import { type Browser, chromium } from 'playwright-core';
import { useServer } from './use-server';

function findChromium(): string {
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(existsSync);
  if (!path) throw new Error('This example needs chromium on the PATH.');
  return path;
}

describe('signing in with a browser', () => {
  const server = useServer();
  let browser: Browser;

  before(async () => {
    // Playwright's own flags turn off the rest of Chromium's background traffic.
    browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
  });
  after(() => browser?.close());

  it('is logged by the server', async () => {
    const log = watchLogFile();
    const page = await browser.newPage();

    await page.goto(server.url);
    await page.getByLabel('User').fill('ann');
    await page.getByLabel('Password').fill('open sesame');
    await page.getByRole('button', { name: 'Sign in' }).click();

    expect(await page.getByRole('heading').textContent()).to.equal('Welcome');
    await expectLogs(log)
      .info.with({ message: 'signed in', fields: { user: 'ann' } })
      .eventually({ timeout: 5000 });
    expectNoLogs(log, 'warn');
  });
});
