import { expect, use } from 'chai';
import { expectLogs, expectNoLogs, spyLogger } from 'expect-logs';
import logsChai from 'expect-logs/chai';
import pino from 'pino';

use(logsChai);

it('logs each step', async () => {
  const logger = spyLogger(pino({ level: 'silent' }));
  expectLogs(logger)
    .info.times(3)
    .inOrder([
      'Start conversion with 3 images',
      /^Conversion step \d+$/,
      (message) => message.startsWith('Finished'),
    ]);
  expectNoLogs('warn');

  logger.info('Start conversion with %d images', 3);
  logger.info('Conversion step 1');
  logger.info('Finished conversion');
});

it('fails on a warning', () => {
  expectNoLogs('warn');
  spyLogger().warn('slow');
});

it('works with Chai', async () => {
  const logger = spyLogger();
  await expect(async () => logger.info('saved')).to.log('saved', logger);
  expect(logger).to.have.logged({ level: 'info' });
});
