import { assertLogged, expectLogs, spyLogger } from 'expect-logs';
import pino from 'pino';
import { buildApp } from './app';

describe('a Fastify app', () => {
  it('logs a request through a child of the root logger', async () => {
    const logger = spyLogger(pino(), { passthrough: false });

    await buildApp(logger).inject('/orders/7');

    const { fields } = assertLogged(logger, 'info', { fields: { orderId: '7' } });
    expectLogs(logger)
      .withFields({ reqId: fields.reqId })
      .exactly(['incoming request', 'order found', 'request completed']);
  });

  it('logs from a route with its own logLevel', async () => {
    const logger = spyLogger(pino(), { passthrough: false });
    expectLogs(logger).warn.once().with('disk is nearly full').withFields({ reqId: /^req-/ });

    await buildApp(logger).inject('/health');
  });
});
