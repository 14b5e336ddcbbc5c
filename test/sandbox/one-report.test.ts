import { expectLogs, expectNoLogs, spyLogger, watchOutput } from 'expect-logs';
import pino from 'pino';
import { expect, fails, passes } from '../support/checks';

describe('under failOn', () => {
  const STRICT = { failOn: 'warn' };
  const reportOf = (body) => fails('', body, STRICT).message;

  for (const [mistake, [declare, log]] of Object.entries({
    'a misspelt message': [(it) => it.warn.with('retrying'), (it) => it.warn('retying')],
    'another message': [(it) => it.warn.with('retrying'), (it) => it.warn('out of disk')],
    'another level': [(it) => it.warn.with('retrying'), (it) => it.error('retrying')],
    'a wrong field': [(it) => it.warn.withFields({ id: 1 }), (it) => it.warn('a', { id: 2 })],
    'a wrong order': [(it) => it.inOrder(['a', 'b']), (it) => [it.warn('b'), it.warn('a')]],
  })) {
    it(`an expectation with ${mistake} is reported once`, () => {
      const report = reportOf((logger) => [declare(expectLogs(logger)), log(logger)]);
      expect(report)
        .to.match(/^expected /)
        .and.not.include('failOn');
    });
  }

  it('an unrelated log is still reported beside a wrong expectation', () => {
    const report = reportOf((logger) => {
      expectLogs(logger).warn.with('retrying');
      logger.warn('retying');
      logger.error('out of disk');
    });
    expect(report)
      .to.include('2 log checks failed')
      .and.match(/✘ unexpected +#2\n/);
  });

  it('a near miss of a failure that the test has caught is still unexpected', () => {
    const report = reportOf((logger) => {
      logger.warn('retying');
      expect(() => expectLogs(logger).warn.with('retrying').verify()).to.throw();
    });
    expect(report).to.match(/^failOn is 'warn'/);
  });

  describe('a call that a spy and a watch both see', () => {
    const logging = (declare) => () => {
      const logger = spyLogger(pino({}, { write() {} }));
      declare(logger, watchOutput(logger));
      logger.warn('slow');
    };

    it('is one unexpected log', () => {
      expect(reportOf(logging(() => {}))).to.include('no check matched 1 log');
      expect(reportOf(logging((_, output) => expectNoLogs(output)))).not.to.include('failOn');
    });

    it('is expected by a check on either', () => {
      passes(
        logging((logger) => expectLogs(logger).warn.once()),
        STRICT,
      );
      passes(
        logging((_, output) => expectLogs(output).warn.once()),
        STRICT,
      );
    });

    it('does not cover a line that is more severe than the call', () => {
      const report = reportOf(() => {
        watchOutput(undefined, { passthrough: false });
        expectLogs(spyLogger(console)).info.once();
        console.log('ERROR lost');
      });
      expect(report).to.include('no check matched 1 log');
    });
  });
});
