import { logsOf, spyLogger } from 'expect-logs';
import pino from 'pino';
import { expect, test } from 'vitest';

test('tells the story of an import', () => {
  const logger = spyLogger(pino({ name: 'import' }), { passthrough: false });

  logger.info('reading %d rows', 2);
  logger.warn({ row: 2 }, 'row skipped');

  expect(logsOf(logger).output).toMatchInlineSnapshot(`
    [
      "INFO:import:reading 2 rows",
      "WARN:import:row skipped",
    ]
  `);
});
