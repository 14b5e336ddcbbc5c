import { expect, use } from 'chai';
import { expectLogs, expectNoLogs, spyLogger } from 'expect-logs';
import pino from 'pino';
import sinon from 'sinon';
import sinonChai from 'sinon-chai';
import { ImageConverter } from './image-converter';

use(sinonChai);

describe('ImageConverter', () => {
  it('warns of an invalid image, and goes on', async () => {
    const logger = spyLogger(pino(), { passthrough: false });

    const converted = await new ImageConverter(logger).convert(['a.png', 'notes.txt']);

    expect(converted).to.deep.equal(['a.webp']);
    expectLogs(logger).warn.once().withFields({ image: 'notes.txt' }).withError(TypeError);
    // The level methods are Sinon stubs as well.
    expect(logger.info).to.have.been.calledWith(sinon.match(/^Finished/));
  });

  it('gives no warning for valid images', async () => {
    const logger = spyLogger(pino(), { passthrough: false });
    expectNoLogs('warn');

    await new ImageConverter(logger).convert(['a.png']);
  });
});
