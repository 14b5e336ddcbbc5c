import { expectLogs, spyLogger } from 'expect-logs';
import pino from 'pino';
import { expect, fails } from '../support/checks';

describe('an argument that pino drops', () => {
  const reportOf = (args, options = {}) =>
    fails('', () => {
      const logger = spyLogger(pino(options), { passthrough: false });
      logger.info(...args);
      expectLogs(logger).withFields({ id: 1 });
    }).message;

  it('is shown, with the reason', () => {
    expect(reportOf(['msg', { id: 1 }])).to.include(
      'pino dropped { id: 1 }, since fields and errors go first',
    );
    expect(reportOf([{}, '%d%%s', 5, 'more'])).to.include(
      "pino dropped 'more', since the message has no placeholder for it",
    );
  });

  it('is not one that fills a placeholder', () => {
    expect(reportOf(['msg %j', { id: 1 }])).not.to.include('dropped');
  });

  it('has its redacted values hidden', () => {
    expect(reportOf(['msg', { token: 'hunter2' }], { redact: ['token'] }))
      .to.include('pino dropped')
      .and.not.include('hunter2');
  });
});
