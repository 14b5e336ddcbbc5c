import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newFile, newFolder } from '../support/folders';
import { newProject, run } from '../support/project';
import { delayAfterBody, FOUR_RUNNERS, IN_PROCESS, runScenario } from '../support/scenarios';

describe('a line on its way to a file or stream', () => {
  for (const runner of [...FOUR_RUNNERS, IN_PROCESS]) {
    for (const [scenario, counts] of Object.entries({ writers: [5, 6], endings: [2, 3] })) {
      it(`gets its true verdict under ${runner}: ${scenario}`, async () => {
        const variables = { FOLDER: newFolder(), AFTER_BODY_MS: delayAfterBody(runner) };
        const options = { counts, variables };
        const { tests, report } = await runScenario(runner, `waiting:${scenario}`, options);
        for (const { text } of tests.filter(({ title }) => title.startsWith('fails: ')))
          expect(text).to.match(/ERROR +lost/);
        // A hook's own check would be reported so. Only the late log earns a warning.
        expect(report).not.to.match(/after the test "(?!passes: a spy gets no more records)/);
      });
    }
  }
});

describe('a watch under Jest', () => {
  async function inJest(files, variables = {}) {
    const project = newProject();
    const config = { setupFilesAfterEnv: ['expect-logs/jest'], testRegex: 'own-\\d.js$' };
    files.forEach((text, index) => writeFileSync(join(project, `own-${index}.js`), text));
    const command = ['jest', '--runInBand', `--config=${JSON.stringify(config)}`];
    const result = await run(project, command, { LOG_PATH: newFile(), ...variables });
    expect(result.code, result.output).to.equal(0);
    return result;
  }

  it('ends with the file that opened it', async () => {
    const file = `
      const { watchLogFile, watchOutput, watchWarnings } = require('expect-logs');
      const { ChildProcess } = require('child_process');
      const { isProxy } = require('util').types;
      const wasPatched = [ChildProcess.prototype.spawn, process.binding('fs').open].some(isProxy);
      require('fs').writeSync(1, 'printed\\n');
      beforeAll(() => void [watchLogFile(), watchWarnings(), watchOutput(undefined, { passthrough: false })]);
      it('starts clean', () => expect(wasPatched).toBe(false));`;
    const { stdout } = await inJest([file, file, file]);
    expect(stdout).to.equal('printed\n'.repeat(3));
  });

  it('causes no deprecation', async () => {
    const file = `
      const { expectNoLogs, watchLogFile } = require('expect-logs');
      it('watches', () => void expectNoLogs(watchLogFile()));`;
    const { stderr } = await inJest([file], { NODE_OPTIONS: '--pending-deprecation' });
    expect(stderr).not.to.include('DEP0111');
  });

  it('reads a real file and one of memfs, where fs is mocked', async () => {
    const file = `
      jest.mock('fs', () => require('memfs').fs);
      const { expectLogs, watchLogFile } = require('expect-logs');
      it('reads both', () => {
        expectLogs(watchLogFile()).exactly(['real']);
        expectLogs(watchLogFile('/mocked.log')).exactly(['mocked']);
        jest.requireActual('fs').appendFileSync(process.env.LOG_PATH, 'real');
        require('fs').appendFileSync('/mocked.log', 'mocked');
      });`;
    const { stderr } = await inJest([file]);
    expect(stderr).to.include('1 passed');
  });
});
