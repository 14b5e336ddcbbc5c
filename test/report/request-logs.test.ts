import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expectLogs, expectNoLogs, spyLogger } from 'expect-logs';
import fc from 'fast-check';
import Fastify from 'fastify';
import pino from 'pino';
import { pinoHttp } from 'pino-http';
import { expect, fails } from '../support/checks';
import { newFolder } from '../support/folders';
import { sink } from '../support/loggers';

const HEADERS = { authorization: 'Bearer Zq7token', cookie: 'Zq7cookie', 'x-key': 'Zq7key' };
const USER = { id: 1, password: 'Zq7password', card: { number: 'Zq7card' } };
const SECRET_AT = {
  'req.headers.authorization': 'Zq7token',
  'req.headers.cookie': 'Zq7cookie',
  'req.headers["x-key"]': 'Zq7key',
  'req.url': 'Zq7url',
  'user.password': 'Zq7password',
  '*.card.number': 'Zq7card',
  'res.headers["set-cookie"]': 'Zq7session',
};

/** Each serves one request, whose handler is given the request's logger. */
const SERVERS = {
  async Fastify(options, stream, handle) {
    const app = Fastify({ logger: { ...options, stream } });
    spyLogger(app.log);
    app.get(
      '/',
      async (request, reply) => (
        handle(request.log),
        reply.header('set-cookie', 'Zq7session').send()
      ),
    );
    await app.inject({ url: '/?q=Zq7url', headers: HEADERS });
  },
  async 'pino-http'(options, stream, handle) {
    const middleware = pinoHttp({ ...options, logger: spyLogger(pino({}, stream)) });
    const server = createServer((request, response) => {
      middleware(request, response);
      handle(request.log);
      response.setHeader('set-cookie', 'Zq7session').setHeader('connection', 'close').end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await fetch(`http://127.0.0.1:${server.address().port}/?q=Zq7url`, { headers: HEADERS });
    await once(server.close(), 'close');
  },
  async pino(options, stream, handle) {
    const req = { url: '/?q=Zq7url', headers: HEADERS };
    handle(spyLogger(pino(options, stream)).child({ req }));
  },
};

const serializers = fc.record(
  {
    req: fc.constantFrom(
      ({ method }) => ({ method }),
      ({ url, headers }) => ({ url, headers }),
    ),
    res: fc.constant(({ statusCode }) => ({ statusCode })),
    user: fc.constantFrom(
      ({ id }) => ({ id }),
      (user) => ({ ...user }),
      ({ id }) => `user ${id}`,
    ),
  },
  { requiredKeys: [] },
);

describe('a request log', () => {
  for (const [name, serve] of Object.entries(SERVERS)) {
    it(`of ${name} shows no value that a redacted path hides`, () =>
      fc.assert(
        fc.asyncProperty(
          fc.subarray(Object.keys(SECRET_AT), { minLength: 1 }),
          serializers,
          async (redact, chosen) => {
            const [stream, file] = [sink(), join(newFolder(), 'run.log')];
            const body = async () => {
              await serve({ redact, serializers: chosen }, stream, (log) =>
                log.warn({ user: USER }, 'odd'),
              );
              expectNoLogs();
              for (const header of Object.keys(HEADERS))
                expectLogs().withFields({ req: { headers: { [header]: 'none' } } });
            };
            const { stack } = await fails('log checks failed', body, { file });
            const printed = stack + readFileSync(file, 'utf8');
            for (const secret of redact.map((path) => SECRET_AT[path])) {
              expect(stream.lines.join()).not.to.include(secret);
              expect(printed).not.to.include(secret);
            }
          },
        ),
        { seed: 1, numRuns: 25 },
      ));
  }

  for (const name of ['Fastify', 'pino-http']) {
    it(`of ${name} is printed as its method, URL and status`, async () => {
      const file = join(newFolder(), 'run.log');
      const body = () => SERVERS[name]({}, sink(), () => expectNoLogs());
      await fails('res: [Response 200 to GET /?q=Zq7url]', body, { file });
      expect(readFileSync(file, 'utf8')).to.have.length.below(2000).and.not.include('rawHeaders');
    });
  }
});
