import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, ROOT, run, versionOf } from '../support/project';

const USE_EVERY_PART = `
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

  it('are not loaded by a passing check on a spy', async () => {
    const loaded = await passesInNode(`
      const logger = logs.spyLogger();
      logger.info('a');
      logs.assertLogged(logger);
      console.log(Object.keys(require.cache).join())`);
    expect(loaded)
      .to.include('main.js')
      .and.not.match(/watches|page/);
  });

  it('load under mock-fs', function () {
    // mock-fs itself cannot be loaded there.
    if (versionOf('node')[0] >= 26) this.skip();
    return passesInNode(
      `const mock = require('mock-fs'); mock({}); ${USE_EVERY_PART} mock.restore(); ${ASSERT_EXPLAINED}`,
    );
  });

  it('load while fs is stubbed', () =>
    passesInNode(
      `require('fs').readFileSync = () => 'stubbed'; ${USE_EVERY_PART} ${ASSERT_EXPLAINED}`,
    ));

  it("load after Jest's modules are reset, and none is left for after its teardown", async () => {
    const project = newProject();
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
    Object.entries({ spec, late }).forEach(([name, text]) =>
      writeFileSync(join(project, `${name}.own.js`), text),
    );
    const config = { setupFilesAfterEnv: ['expect-logs/jest'], testRegex: 'own.js$' };
    const { output } = await run(project, ['jest', '-i', `--config=${JSON.stringify(config)}`]);
    expect(output)
      .to.match(/Tests: +2 passed/)
      .and.include('ERROR  too late');
  });
});
