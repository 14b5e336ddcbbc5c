import { expect } from '../support/checks';
import { passesInMocha } from '../support/in-process';

describe('a check that holds thanks to late records', () => {
  const runWith = (last) =>
    passesInMocha(({ expectLogs, spyLogger }) => {
      const logger = spyLogger();
      let release;
      const released = new Promise((resolve) => (release = resolve));
      const work = [];
      for (const title of ['one', 'two']) {
        it(title, () => void work.push(released.then(() => logger.info('late'))));
      }
      it('last', async () => {
        release();
        await Promise.all(work);
        await last(expectLogs(logger), logger);
      });
    });

  it('warns once, and names each earlier test', async () => {
    const { stderr } = await runWith((chain, logger) => {
      logger.info('own');
      return chain.times(3).eventually();
    });
    expect(stderr.match(/a late log from .*?\. /g)).to.deep.equal([
      'a late log from the test "one" and "two". ',
    ]);
  });

  it('is silent if it would hold without them', async () => {
    const { stderr } = await runWith((chain, logger) => [logger.info('own'), chain.atLeast(1)]);
    expect(stderr).to.equal('');
  });
});
