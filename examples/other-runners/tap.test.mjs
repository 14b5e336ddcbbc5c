import { expectLogs, spyLogger, withLogSandbox } from 'expect-logs';
import t from 'tap';

t.test('saves', () =>
  withLogSandbox(async () => {
    const logger = spyLogger();
    expectLogs(logger).info.with('saved');
    logger.info('saved');
  }),
);
