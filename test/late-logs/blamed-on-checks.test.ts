import { expect } from '../support/checks';
import { inMocha } from '../support/in-process';
import { plainLogger } from '../support/loggers';

describe("a check whose test has ended, with late: 'blame',", () => {
  /** The failures of a run whose test declares `check`, and leaves `work` for after its end. */
  async function failuresOf(check, work, options = {}) {
    const { failures } = await inMocha((library) => {
      library.configureLogs({ late: 'blame', ...options });
      const make = () => library.spyLogger({ ...plainLogger(), child: plainLogger });
      const [logger, other] = [make(), make()];
      let release, done;
      it('early', () => {
        done = new Promise((resolve) => (release = resolve)).then(() => work(logger, other));
        return check(library.expectLogs(logger), logger, library);
      });
      it('next', () => [release(), done][1]);
    });
    return failures;
  }
  const warn = (logger) => logger.warn('late');
  const noWarning = (chain) => void chain.warn.never();
  const strict = { failOn: 'warn' };

  it('is broken by a late record of its logger, or of a child', async () => {
    for (const work of [warn, (logger) => warn(logger.child())]) {
      expect(await failuresOf(noWarning, work)).to.have.length(1);
    }
  });

  it('is not broken by another logger, or another level', async () => {
    const work = (logger, other) => [warn(other), logger.info('late')];
    expect(await failuresOf(noWarning, work)).to.deep.equal([]);
  });

  it('is broken although it was awaited', async () => {
    const check = (chain) => chain.warn.never().eventually({ timeout: 1 });
    expect(await failuresOf(check, warn)).to.have.length(1);
  });

  it('is not broken if it was on a capture that had ended', async () => {
    const check = (chain, logger, { captureLogs, expectNoLogs }) =>
      void [chain.debug.never(), expectNoLogs(captureLogs(logger, () => {}))];
    expect(await failuresOf(check, warn)).to.deep.equal([]);
  });

  it('covers for failOn what it counts, but not what is beside the steps of a sequence', async () => {
    const withRecord = (finish) => (chain, logger) => void [finish(chain.warn), logger.warn('a')];
    const counted = withRecord((chain) => chain.atMost(2).inOrder(['a']));
    expect(await failuresOf(counted, warn, strict)).to.deep.equal([]);
    const [failure] = await failuresOf(
      withRecord((chain) => chain.inOrder(['a'])),
      warn,
      strict,
    );
    expect(failure).to.include("failOn is 'warn'");
  });

  it('reports a record that breaks it once, though failOn sees it too', async () => {
    const check = (chain, logger) => void [chain.warn.exactly(['a']), logger.warn('a')];
    const [failure] = await failuresOf(check, warn, strict);
    expect(failure).to.include('found 2').and.not.to.include('failOn');
  });
});
