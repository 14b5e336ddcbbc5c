import Fastify from 'fastify';
import type { Logger } from 'pino';

export function buildApp(logger: Logger) {
  const app = Fastify({ loggerInstance: logger });

  app.get<{ Params: { id: string } }>('/orders/:id', async (request) => {
    request.log.info({ orderId: request.params.id }, 'order found');
    return { id: request.params.id };
  });

  // A route with a level of its own gets level methods of its own.
  app.get('/health', { logLevel: 'warn' }, async (request) => {
    request.log.warn('disk is nearly full');
    return 'ok';
  });

  return app;
}
