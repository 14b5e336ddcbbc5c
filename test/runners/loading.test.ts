import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect } from '../support/checks';
import { newProject, ROOT, run, versionOf } from '../support/project';

const USE_EVERY_PART = `
  class Journal { info() {} }
  logs.restoreLogger(logs.spyLogger(new Journal()));
  const stream = logs.logStream();
  stream.write('INFO a');
  let error;
  try { logs.assertLogged(stream, 'info', 'b'); } catch (thrown) { error = thrown; }`;
const ASSERT_EXPLAINED = `require('assert').match(error.message, /#1 INFO +a/);`;

describe('the parts of the library', () => {
  async function passesInNode(script) {
    const { code, output } = await run(ROOT, [
      'node',
      '-e',
      `const logs = require('expect-logs'); ${script}`,
    ]);
    expect(code, output).to.equal(0);
    return output;
  }

  /** The names of our files that a script has made Node compile, by whatever means. */
  const loadedBy = (script) =>
    passesInNode(`${script}
      const session = new (require('inspector').Session)();
      session.connect();
      session.on('Debugger.scriptParsed', ({ params: { url } }) => {
        if (/dist.parts/.test(url)) process.stdout.write(url + '\\n');
      });
      session.post('Debugger.enable');`);

  it('are not loaded by a passing check on a common logger', async () => {
    const loaded = await loadedBy(`
      const winston = require('winston').createLogger({ silent: true });
      for (const logger of [undefined, { info() {} }, require('pino')(), winston, console]) {
        const spied = logs.spyLogger(logger, { passthrough: false });
        spied.info('a');
        logs.assertLogged(spied);
      }`);
    expect(loaded)
      .to.include('main.js')
      .and.not.match(/watches|page|wording|families/);
  });

  it('are loaded on first use', async () => {
    const loaded = await loadedBy(USE_EVERY_PART);
    for (const part of ['watches', 'wording', 'families']) expect(loaded).to.include(`${part}.js`);
  });

  it('load under mock-fs', function () {
    // mock-fs itself cannot be loaded there.
    if (versionOf('node')[0] >= 26) this.skip();
    return passesInNode(
      `const mock = require('mock-fs'); mock({}); ${USE_EVERY_PART} mock.restore(); ${ASSERT_EXPLAINED}`,
    );
  });

  for (const [owner, method] of [
    ["require('fs')", 'readFileSync'],
    ["require('path')", 'resolve'],
    ["require('module')", '_load'],
    ["require('module').prototype", 'require'],
  ]) {
    it(`load while ${owner}.${method} is stubbed`, () =>
      passesInNode(`
        const stub = require('sinon').stub(${owner}, '${method}').returns('stubbed');
        ${USE_EVERY_PART} stub.restore(); ${ASSERT_EXPLAINED}`));
  }

  it('load from a test that esbuild has bundled', async () => {
    const project = newProject();
    const contents = `const logs = require('expect-logs'); ${USE_EVERY_PART} ${ASSERT_EXPLAINED}`;
    const outfile = join(project, 'bundled.cjs');
    const stdin = { contents, resolveDir: project };
    buildSync({ stdin, outfile, bundle: true, platform: 'node', external: ['sinon'] });
    const { code, output } = await run(project, ['node', outfile]);
    expect(code, output).to.equal(0);
  });

  async function runInJest(files, { setUp = ['expect-logs/jest'], variables = {} } = {}) {
    const project = newProject();
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(project, `${name}.own.js`), text);
    const config = JSON.stringify({ setupFilesAfterEnv: setUp, testRegex: 'own.js$' });
    return (await run(project, ['jest', '-i', `--config=${config}`], variables)).output;
  }

  it("load in a Jest file that has mocked Node's modules or faked the clock", async () => {
    const mocks = `for (const name of ['util', 'os', 'path']) {
      jest.doMock(name, () => ({}));
      jest.doMock('node:' + name, () => ({}));
    }`;
    const unused = `${mocks} it('has only the variable', () => {});`;
    const used = `${mocks}
      jest.useFakeTimers({ now: 0, doNotFake: ['performance'] });
      const logs = require('expect-logs');
      it('records the real time', () => {
        ${USE_EVERY_PART} ${ASSERT_EXPLAINED}
        expect(logs.assertLogged(stream).time).toBeGreaterThan(1e12);
      });`;
    const variables = { EXPECT_LOGS_FAIL_ON: 'warn', EXPECT_LOGS_FILE: 'run.log' };
    const output = await runInJest({ unused, used }, { variables });
    expect(output).to.match(/Tests: +2 passed/, output);
  });

  it('are there for a concurrent Jest test with no set-up line, after another has ended', async () => {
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

  it('leave a set-up line with its hooks alone, until a file uses the library', async () => {
    const spec = `it('uses nothing', () => {
      const isLoaded = (name) => Object.keys(require.cache).some((it) => it.endsWith(name));
      expect(['runner-setup.js', 'main.js', 'wording.js'].map(isLoaded)).toEqual([true, false, false]);
    });`;
    const project = newProject();
    writeFileSync(join(project, 'unused.test.js'), spec);
    const config = {
      test: { globals: true, setupFiles: ['expect-logs/vitest'], include: ['unused.test.js'] },
    };
    writeFileSync(join(project, 'unused.mjs'), `export default ${JSON.stringify(config)}`);
    const { code, output } = await run(project, ['vitest', 'run', '--config', 'unused.mjs']);
    expect(code, output).to.equal(0);
  });

  it("load after Jest's modules are reset, and none is left for after its teardown", async () => {
    const spec = `
      const logs = require('expect-logs');
      it('shares its state', () => {
        jest.resetModules();
        ${USE_EVERY_PART} ${ASSERT_EXPLAINED}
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
