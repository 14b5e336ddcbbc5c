import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, ROOT, run, versionOf } from '../support/project';

const USE_THE_LIBRARY = `
  class Journal { info() {} }
  logs.restoreLogger(logs.spyLogger(new Journal()));
  const stream = logs.logStream();
  stream.write('INFO a');
  let error;
  try { logs.assertLogged(stream, 'info', 'b'); } catch (thrown) { error = thrown; }`;
const ASSERT_EXPLAINED = `require('assert').match(error.message, /#1 INFO +a/);`;

describe('the library', () => {
  async function passesInNode(script) {
    const { code, output } = await run(ROOT, [
      'node',
      '-e',
      `const logs = require('expect-logs'); ${script}`,
    ]);
    expect(code, output).to.equal(0);
    return output;
  }

  it('works under mock-fs', function () {
    // mock-fs itself cannot be loaded there.
    if (versionOf('node')[0] >= 26) this.skip();
    return passesInNode(
      `const mock = require('mock-fs'); mock({}); ${USE_THE_LIBRARY} mock.restore(); ${ASSERT_EXPLAINED}`,
    );
  });

  for (const [owner, method] of [
    ["require('fs')", 'readFileSync'],
    ["require('path')", 'resolve'],
    ["require('module')", '_load'],
    ["require('module').prototype", 'require'],
  ]) {
    it(`works while ${owner}.${method} is stubbed`, () =>
      passesInNode(`
        const stub = require('sinon').stub(${owner}, '${method}').returns('stubbed');
        ${USE_THE_LIBRARY} stub.restore(); ${ASSERT_EXPLAINED}`));
  }

  async function runInJest(files, { setUp = ['expect-logs/jest'], variables = {} } = {}) {
    const project = newProject();
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(project, `${name}.own.js`), text);
    const config = JSON.stringify({ setupFilesAfterEnv: setUp, testRegex: 'own.js$' });
    return (await run(project, ['jest', '-i', `--config=${config}`], variables)).output;
  }

  it("loads in a Jest file that has mocked Node's modules or faked the clock", async () => {
    const mocks = `for (const name of ['util', 'os', 'path']) {
      jest.doMock(name, () => ({}));
      jest.doMock('node:' + name, () => ({}));
    }`;
    const unused = `${mocks} it('has only the variable', () => {});`;
    const used = `${mocks}
      jest.useFakeTimers({ now: 0, doNotFake: ['performance'] });
      const logs = require('expect-logs');
      it('records the real time', () => {
        ${USE_THE_LIBRARY} ${ASSERT_EXPLAINED}
        expect(logs.assertLogged(stream).time).toBeGreaterThan(1e12);
      });`;
    const variables = { EXPECT_LOGS_FAIL_ON: 'warn', EXPECT_LOGS_FILE: 'run.log' };
    const output = await runInJest({ unused, used }, { variables });
    expect(output).to.match(/Tests: +2 passed/, output);
  });

  it('works in a concurrent Jest test with no set-up line, after another has ended', async () => {
    const spec = `
      const logs = require('expect-logs');
      it.concurrent('ends first', async () => {});
      it.concurrent('fails a check', async () => {
        await new Promise((resolve) => setTimeout(resolve, 100));
        const logger = logs.spyLogger(new (class { info() {} })());
        logger.info('a');
        expect(() => logs.assertLogged(logger, 'info', 'b')).toThrow(/#1 INFO +a/);
      });`;
    expect(await runInJest({ spec }, { setUp: [] })).to.match(/Tests: +2 passed/);
  });

  it('prints no stray line of Node in a failure that has no diff, under Vitest', async () => {
    const project = newProject();
    const spec = `import { expectLogs, spyLogger } from 'expect-logs';
      it('fails', () => void expectLogs(spyLogger()).once());`;
    const test = { globals: true, setupFiles: ['expect-logs/vitest'], include: ['own.test.js'] };
    writeFileSync(join(project, 'own.test.js'), spec);
    writeFileSync(join(project, 'own.mjs'), `export default ${JSON.stringify({ test })}`);
    const { output } = await run(project, ['vitest', 'run', '--config', 'own.mjs']);
    expect(output)
      .to.include('expected 1 log, found none')
      .and.not.match(/^simple$/m);
  });

  it("works after Jest's modules are reset, and after its teardown", async () => {
    const spec = `
      const logs = require('expect-logs');
      it('shares its state', () => {
        jest.resetModules();
        ${USE_THE_LIBRARY} ${ASSERT_EXPLAINED}
        logs.expectLogs().exactly(['a']);
      });`;
    const late = `
      const logs = require('expect-logs');
      const logger = logs.spyLogger();
      logs.configureLogs({ late: 'blame' });
      it('passes', () => {
        logs.expectNoLogs(logger);
        require('timers').setTimeout(() => logger.error('too late'), 1500);
      });`;
    expect(await runInJest({ spec, late }))
      .to.match(/Tests: +2 passed/)
      .and.include('ERROR  too late');
  });
});
