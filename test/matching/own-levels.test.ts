import { expectLogs, spyLogger } from 'expect-logs';
import { passes } from '../support/checks';

it('a level of its own is ranked for the records of a logger that lacks it', () =>
  passes((logger) => {
    spyLogger({ audit() {} }, { levels: { audit: { level: 'audit', rank: 45 } } });
    logger.warn('below');
    logger.error('above');
    expectLogs().atOrAbove('audit').exactly(['above']);
  }));
