import Fastify from 'fastify';

/** A gateway whose upstream is down. As HTTP clients do, it puts the request on the error. */
export function buildApp(redact: string[]) {
  const app = Fastify({ logger: { redact } });

  app.get('/account', async ({ headers }) => {
    const config = { url: '/upstream/account', headers };
    throw Object.assign(new Error('upstream is down'), { config });
  });

  return app;
}
