import { fork } from 'node:child_process';
import { once } from 'node:events';
import { test as base } from '@playwright/test';
import { expectLogs, expectNoLogs, watchLogFile } from 'expect-logs';
import { logFixtures } from 'expect-logs/playwright';

const test = base.extend(logFixtures);

test('a sign-in shows at both ends', async ({ page, pageLogs }, testInfo) => {
  const LOG_PATH = testInfo.outputPath('server.log');
  const serverLog = watchLogFile(LOG_PATH);
  const server = fork(new URL('../server/server.mjs', import.meta.url), { env: { LOG_PATH } });
  const [port] = await once(server, 'message');

  await page.goto(`http://127.0.0.1:${port}`);
  await page.getByLabel('User').fill('ann');
  await page.getByLabel('Password').fill('open sesame');
  await page.getByRole('button', { name: 'Sign in' }).click();

  await expectLogs(serverLog).with('signed in').withFields({ user: 'ann' }).eventually();
  await expectLogs(pageLogs).info.with('welcome, ann').eventually();
  expectNoLogs('warn');
  server.disconnect();
});
