import 'expect-logs/node-test';
import { test } from 'node:test';
import { expectLogs, spyLogger } from 'expect-logs';

test('logs a retry', (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const logger = spyLogger();
  expectLogs(logger).warn.once().with('retrying');

  setTimeout(() => logger.warn('retrying'), 60_000);
  t.mock.timers.tick(60_000);
});
