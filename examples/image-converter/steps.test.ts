import { expectLogs, spyLogger } from 'expect-logs';
import pino from 'pino';
import { ImageConverter } from './image-converter';

it('logs each step', async () => {
  const logger = spyLogger(pino(), { passthrough: false });
  expectLogs(logger)
    .info.times(3)
    .inOrder([
      'Start conversion with 3 images',
      /^Conversion step \d+$/,
      (message) => message.startsWith('Finished'),
    ]);

  await new ImageConverter(logger).convert(['a.png', 'b.jpg', 'c.png']);
}); // Checked and restored here.
