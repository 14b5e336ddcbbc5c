import { expect } from 'chai';
import { expectLogs, expectNoLogs, watchLogFile } from 'expect-logs';
import { useServer } from './use-server';

describe('a server in a child process', () => {
  const server = useServer();
  const signIn = (password: string) =>
    fetch(server.url, { method: 'POST', body: new URLSearchParams({ user: 'ann', password }) });

  it('logs a refused sign-in', async () => {
    const log = watchLogFile();

    expect((await signIn('guess')).status).to.equal(401);

    await expectLogs(log).warn.once().withFields({ user: 'ann' }).eventually({ timeout: 5000 });
  });

  it('logs a sign-in, and no warning', async () => {
    const log = watchLogFile();

    await signIn('open sesame');

    // Once the last line is there, so are all before it.
    await expectLogs(log).info.with('signed in').eventually({ timeout: 5000 });
    expectNoLogs(log, 'warn');
  });
});
