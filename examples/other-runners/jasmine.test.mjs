import { expectLogs, spyLogger, withLogSandbox } from 'expect-logs';

it('saves', () =>
  withLogSandbox(async () => {
    const logger = spyLogger();
    expectLogs(logger).info.with('saved');
    logger.info('saved');
  }));
