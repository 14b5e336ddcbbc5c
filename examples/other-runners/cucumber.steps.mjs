import { After, Before, When } from '@cucumber/cucumber';
import { allLogs, createLogSandbox, expectLogs, spyLogger, waitForLogs } from 'expect-logs';

Before(function () {
  this.logs = createLogSandbox();
});
After(async function ({ result }) {
  await waitForLogs();
  if (result.status === 'PASSED') return this.logs.close();
  this.attach(allLogs().text);
  this.logs.discard();
});

When('an order is saved', () => {
  const logger = spyLogger();
  expectLogs(logger).info.with('saved');
  logger.info('saved');
});
