import { expectLogs, expectNoLogs, spyLogger } from 'expect-logs';
import pino from 'pino';
import { ImageConverter } from './image-converter';

it('logs each step', async () => {
  const logger = spyLogger(pino({ level: 'silent' }));
  expectLogs(logger).info.inOrder([/^Start conversion/, 'Cache updated', 'Finished conversion']);
  expectNoLogs('warn');

  await new ImageConverter(logger).convert(['a.png', 'b.png', 'c.png']);
}); // Checked and restored here.
