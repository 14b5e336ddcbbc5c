import test from 'ava';
import { expectLogs, spyLogger, withLogSandbox } from 'expect-logs';

// AVA wants an assertion of its own, and runs the tests of a file at the same time.
const withLogs = test.macro((t, body) => withLogSandbox(async () => body(t)).then(() => t.pass()));

test('saves', withLogs, () => {
  const logger = spyLogger();
  expectLogs(logger).info.with('saved');
  logger.info('saved');
});
