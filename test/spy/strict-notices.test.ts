import pino from 'pino';
import { expect } from '../support/checks';
import { inMocha } from '../support/in-process';

const newLogger = () => pino({}, { write() {} });

async function stderrOf(setUp, body = () => {}) {
  const { stderr } = await inMocha((logs) => {
    setUp(logs);
    it('any', () => void body(logs));
  });
  return stderr;
}

describe('a second failOnLogs', () => {
  const NOTICE = 'hold for every source';
  const twice = (first, second) =>
    stderrOf(({ failOnLogs }) => [failOnLogs(newLogger(), first), failOnLogs(newLogger(), second)]);

  it('gives a notice if it replaces failOn or allow', async () => {
    expect(await twice({}, { failOn: 'error' })).to.include(NOTICE);
    expect(await twice({ failOn: 'error' }, {})).to.include(NOTICE);
    expect(await twice({ allow: 'a' }, { allow: 'b' })).to.include(NOTICE);
  });

  it('gives none if it only adds a source or an option', async () => {
    expect(await twice({ allow: 'a' }, {})).to.equal('');
    expect(await twice({}, { allow: 'b' })).to.equal('');
  });
});

describe('restoreAll in a test', () => {
  it('gives a notice if it ends strict mode, and else none', async () => {
    const restore = (logs) => logs.restoreAll();
    const strict = (logs) => logs.failOnLogs(newLogger());
    expect(await stderrOf(strict, restore)).to.include('later tests are not checked');
    expect(await stderrOf((logs) => logs.spyLogger(), restore)).to.equal('');
  });
});
