import { expect } from 'chai';
import { expectLogs, logsOf, logStream } from 'expect-logs';
import pino from 'pino';

describe('what pino really writes', () => {
  it('has no password', () => {
    const stream = logStream();
    const logger = pino({ redact: ['user.password'] }, stream);

    logger.info({ user: { name: 'ann', password: 'open sesame' } }, 'signed in');

    expectLogs(stream).info.withFields({ user: { name: 'ann', password: '[Redacted]' } });
    expect(logsOf(stream).text).not.to.include('open sesame');
  });
});
