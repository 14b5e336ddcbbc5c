import { expect, wait } from '../support/checks';
import { inMocha } from '../support/in-process';

describe('a sandbox that is left open', () => {
  const leaveOpen = (open) =>
    inMocha((library) => () => void open(library), { hasRootHooks: false });

  for (const [what, open] of Object.entries({
    'a check': (it) => [it.createLogSandbox(), it.expectNoLogs(it.spyLogger())],
    failOn: (it) => it.createLogSandbox({ failOn: 'warn' }),
    'a check in one inside it': (it) => [
      it.createLogSandbox(),
      it.createLogSandbox(),
      it.expectNoLogs(it.spyLogger()),
    ],
  })) {
    it(`fails the process once if it has ${what}`, async () => {
      const { code, stderr } = await leaveOpen(open);
      expect(stderr.match(/never closed\. Call close\(\)/g)).to.have.length(1);
      expect(stderr).to.include('unclosed-sandbox.test.ts');
      expect(code).to.equal(1);
    });
  }

  it('is harmless with no check', async () => {
    const { code, stderr } = await leaveOpen(({ createLogSandbox }) => createLogSandbox());
    expect([code, stderr]).to.deep.equal([0, '']);
  });

  it('is still watched when it follows one that was closed', async () => {
    const { code } = await inMocha(({ createLogSandbox }) => async () => {
      const listeners = process.listenerCount('exit');
      createLogSandbox().close();
      await wait(1);
      expect(process.listenerCount('exit')).to.equal(listeners);
      createLogSandbox().close();
      createLogSandbox({ failOn: 'warn' });
      await wait(1);
    });
    expect(code).to.equal(1);
  });
});
