import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, NODE } from '../support/project';

const FILES = {
  'app-logger.js': "module.exports = require('pino')();",
  'strict-app.js': `const { configureLogs, spyLogger } = require('expect-logs');
    spyLogger(require('./app-logger.js'));
    spyLogger(console);
    configureLogs({ failOn: 'warn' });`,
  'app.watched.js': `const logger = require('./app-logger.js');
    it('uses the logger', () => void logger.warn('from-app'));
    it('uses the console', () => void console.warn('from-console'));`,
  // It changes the defaults in the first run alone.
  'once.js': `if (!globalThis.firstLogger) {
      require('expect-logs').configureLogs({ allow: /from-app/ });
      globalThis.firstLogger = require('./app-logger.js');
    } else it('has let go', () => {
      require('node:assert').throws(() => require('expect-logs').logsOf(firstLogger), /not spied/);
    });
    describe('one', () => require('expect-logs').configureLogs({ failOn: 'error' }));
    require('expect-logs').configureLogs({ failOn: 'warn' });`,
};

const APP = /WARN +from-app/;
const CONSOLE = /WARN +from-console/;

/** Gives the output of two runs, with a change to the test file between them. */
async function runTwice(tool, script, args, endOfRun) {
  const cwd = newProject();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  const test = {
    globals: true,
    include: ['*.watched.js'],
    setupFiles: ['expect-logs/vitest', './strict-app.js'],
  };
  writeFileSync(join(cwd, 'watch.mjs'), `export default ${JSON.stringify({ test })};`);
  const folder = dirname(createRequire(join(cwd, 'any.js')).resolve(`${tool}/package.json`));
  const env = { PATH: process.env.PATH, NO_COLOR: '1' };
  const child = spawn(NODE, [join(folder, script), ...args], { cwd, env, timeout: 40_000 });
  let output = '';
  const runs = () => output.split(endOfRun);
  // A watcher may not be ready when the first run ends, so the change is repeated.
  const changing = setInterval(() => {
    if (runs().length === 2 && runs()[1].length < 200)
      appendFileSync(join(cwd, 'app.watched.js'), '\n');
  }, 1500);
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output += text;
      if (runs().length > 2) child.kill();
    });
  }
  await once(child, 'close');
  clearInterval(changing);
  expect(runs().length, output).to.be.above(2);
  return runs();
}

describe('strict mode in a second run of a watch mode', () => {
  const mocha = (...args) =>
    runTwice(
      'mocha',
      'bin/mocha.js',
      ['--watch', '--require=expect-logs/mocha', ...args, 'app.watched.js'],
      /waiting for changes/,
    );

  it("stays on for the console under Mocha's --require, and names --file for the rest", async () => {
    const [first, second] = await mocha('--require=./strict-app.js');
    expect(first).to.match(APP).and.not.to.include('--file');
    expect(second).to.match(CONSOLE).and.to.include('--file');
  });

  it("stays on under Mocha's --file, without the spies and options of the first run", async () => {
    const [first, second] = await mocha('--file=strict-app.js', 'once.js');
    expect(first).to.include('1 failing').and.to.include('call useLogSandbox');
    expect(second).to.match(APP).and.to.match(CONSOLE).and.to.include('2 failing');
    expect(second).not.to.include('--file').and.not.to.include('outside any test');
  });

  it('stays on under Jest', async () => {
    const setupFilesAfterEnv = ['expect-logs/jest', './strict-app.js'];
    const config = JSON.stringify({ transform: {}, testRegex: 'watched.js$', setupFilesAfterEnv });
    const args = ['--watchAll', '-i', '--no-watchman', `--config=${config}`];
    const [, second] = await runTwice('jest', 'bin/jest.js', args, /Ran all test suites/);
    expect(second).to.match(APP).and.to.match(CONSOLE);
  });

  for (const isolate of ['--isolate', '--no-isolate']) {
    it(`stays on under Vitest with ${isolate}`, async () => {
      const args = ['--watch', '--config=watch.mjs', isolate];
      const [, second] = await runTwice(
        'vitest',
        'vitest.mjs',
        args,
        /Watching for file|Waiting for file/,
      );
      expect(second).to.match(APP).and.to.match(CONSOLE);
    });
  }
});
