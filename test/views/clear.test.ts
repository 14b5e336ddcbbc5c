import { expectLogs, logsOf } from 'expect-logs';
import { fails, passes } from '../support/checks';

describe('clear', () => {
  it('hides records from later checks, and not from earlier ones', () =>
    passes((logger) => {
      expectLogs(logger).exactly(['a', 'b']);
      logger.info('a');
      logsOf(logger).clear();
      expectLogs(logger).exactly(['b']);
      logger.info('b');
    }));

  it('is named when it hides the wanted record', () =>
    fails('#1 has this message, but before clear()', (logger) => {
      logger.info('a');
      logsOf(logger).clear();
      expectLogs(logger).with('a');
    }));
});
