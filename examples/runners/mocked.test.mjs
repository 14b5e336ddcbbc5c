import { expectLogs, spyLogger } from 'expect-logs';
import { expect, test, vi } from 'vitest';
import { logger } from './logger.mjs';

vi.mock('./logger.mjs', () => ({ logger: { info: vi.fn(), warn: vi.fn() } }));
spyLogger(logger);

test('works with the old assertion and the new check', () => {
  logger.warn('quota');

  expect(logger.warn).toHaveBeenCalledWith('quota');
  expectLogs(logger).warn.exactly(['quota']);
});
