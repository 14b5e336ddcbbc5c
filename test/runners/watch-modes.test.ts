import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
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
  // Two pipes would lose the order of stdout and stderr. Outside the project, no watcher sees it.
  const log = join(cwd, '../output.txt');
  const fd = openSync(log, 'a');
  const options = { cwd, env, stdio: ['pipe', fd, fd], timeout: 40_000 };
  const child = spawn(NODE, [join(folder, script), ...args], options);
  closeSync(fd);
  const runs = () => readFileSync(log, 'utf8').split(endOfRun);
  let changedAt = 0;
  const polling = setInterval(() => {
    const ended = runs().length - 1;
    if (ended > 1) child.kill();
    // A watcher may not be ready when the first run ends, so the change is repeated.
    else if (ended === 1 && Date.now() - changedAt > 5000) {
      changedAt = Date.now();
      appendFileSync(join(cwd, 'app.watched.js'), '\n');
    }
  }, 200);
  await once(child, 'close');
  clearInterval(polling);
  expect(runs().length, runs().join()).to.be.above(2);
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
