import { expectLogs, spyLogger } from 'expect-logs';
import winston from 'winston';
import { passes } from '../support/checks';
import { sink } from '../support/loggers';

describe("a child of winston's", () => {
  const child = () =>
    spyLogger(
      winston.createLogger({ transports: new winston.transports.Stream({ stream: sink() }) }),
    ).child({ id: 1 });

  it("has its bindings as an error's only fields", () =>
    passes(() => {
      child().error(new Error('a', { cause: 'b' }));
      expectLogs().withExactFields({ id: 1 });
    }));

  it('is recorded when a stub keeps the call from the logger', () =>
    passes(() => {
      const logger = child();
      logger.info.returns('stubbed');
      logger.info('a');
      expectLogs().exactly(['a']);
    }));

  it('is recorded once, with its bindings, when it is written to', () =>
    passes(() => {
      child().write({ level: 'info', message: 'a', [Symbol.for('level')]: 'info' });
      expectLogs().exactly([{ message: 'a', fields: { id: 1 } }]);
    }));
});
