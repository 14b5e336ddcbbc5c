import { test } from 'bun:test';
import { expectLogs, spyLogger, withLogSandbox } from 'expect-logs';

test('saves', () =>
  withLogSandbox(async () => {
    const logger = spyLogger();
    expectLogs(logger).info.with('saved');
    logger.info('saved');
  }));
