import { expectLogs, spyLogger, withLogSandbox } from 'expect-logs';

Deno.test('saves', () =>
  withLogSandbox(async () => {
    const logger = spyLogger();
    expectLogs(logger).info.with('saved');
    logger.info('saved');
  }),
);
