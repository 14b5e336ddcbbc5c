import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { binOf, newOtherProject, OFFLINE, RUNTIMES } from '../support/others';
import { ROOT, run } from '../support/project';

const read = (name) => readFileSync(join(ROOT, 'examples/other-runners', name), 'utf8');

const COMMANDS = {
  'bun.test.mjs': RUNTIMES.bun,
  'deno.test.mjs': RUNTIMES.deno,
  'ava.test.mjs': (file) => [binOf('ava'), file],
  'jasmine.test.mjs': (file) => [binOf('jasmine'), file],
  'tap.test.mjs': (file) => [binOf('tap'), '--disable-coverage', '--allow-empty-coverage', file],
  'cucumber.steps.mjs': (file) => [binOf('cucumber-js'), '--import', file, 'cucumber.feature'],
};

for (const [file, command] of Object.entries(COMMANDS)) {
  describe(`the recipe ${file}`, () => {
    const runWith = (lastLine) => {
      const text = read(file).replace("logger.info('saved');", lastLine);
      const project = newOtherProject({
        [file]: text,
        'cucumber.feature': read('cucumber.feature'),
      });
      return run(project, command(file), OFFLINE);
    };

    it('passes', async () => {
      const { code, output } = await runWith('$&');
      expect(code, output).to.equal(0);
    });

    it('fails on an unmet check', async () => {
      const { code, output } = await runWith("logger.debug('saved');");
      expect(output).to.include('#1 has this message, but at debug');
      expect(code).not.to.equal(0);
    });

    it('shows the logs of a test that fails by itself', async () => {
      const { code, output } = await runWith(
        "logger.warn(['disk', 'full'].join(' ')); throw new Error('own');",
      );
      expect(output).to.match(/WARN +disk full/);
      expect(code).not.to.equal(0);
    });
  });
}

describe('the Cucumber recipe', () => {
  it('sees an error that is still on its way to a file', async () => {
    const file = 'cucumber.steps.mjs';
    const logError = `$&
      const { watchLogFile, expectNoLogs } = await import('expect-logs');
      const stream = (await import('node:fs')).createWriteStream('app.log');
      expectNoLogs(watchLogFile('app.log', { from: 'start', allowMissing: true }));
      stream.write('ERROR lost');`;
    const project = newOtherProject({
      [file]: read(file)
        .replace("saved', () =>", "saved', async () =>")
        .replace("logger.info('saved');", logError),
      'cucumber.feature': read('cucumber.feature'),
    });
    const { code, output } = await run(project, COMMANDS[file](file), OFFLINE);
    expect(output).to.match(/ERROR +lost/);
    expect(code).not.to.equal(0);
  });
});
