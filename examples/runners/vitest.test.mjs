import { setTimeout } from 'node:timers/promises';
import { expectLogs, spyLogger, withLogSandbox } from 'expect-logs';
import { test } from 'vitest';

const logger = spyLogger();

async function greet(user) {
  await setTimeout(5);
  logger.info('hello %s', user);
}

test('logs a greeting', async () => {
  expectLogs(logger).info.exactly(['hello ann']);
  await greet('ann');
});

// Tests that overlap each need a sandbox that follows their own async calls.
test.concurrent.each(['bo', 'cy'])('greets %s alone', (user) =>
  withLogSandbox(async () => {
    expectLogs(logger).info.exactly([`hello ${user}`]);
    await greet(user);
  }),
);
