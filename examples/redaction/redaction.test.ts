import { expect } from 'chai';
import { anywhere, assertNothingLogged, expectNoLogs, watchOutput } from 'expect-logs';
import { buildApp } from './app';

const token = 'tok-5f3a9c';
const request = { url: '/account', headers: { authorization: `Bearer ${token}` } };

describe('a leak check on a Fastify app', () => {
  it('catches the header inside a logged error', async () => {
    const app = buildApp(['req.headers.authorization']);
    const output = watchOutput(app.log, { passthrough: false });

    await app.inject(request);

    expect(() => assertNothingLogged(output, 'any', anywhere(token))).to.throw(
      'fields.err.config.headers.authorization',
    );
  });

  it('passes once that path is redacted too', async () => {
    const app = buildApp(['req.headers.authorization', 'err.config.headers.authorization']);
    const output = watchOutput(app.log, { passthrough: false });

    await app.inject(request);

    expect(output.messages).to.include('upstream is down');
    expectNoLogs(output, 'any', anywhere(token));
  });
});
