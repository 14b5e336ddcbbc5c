import { join } from 'node:path';
import { inTurns, ratioRow } from './measure.mjs';
import { inFolder, inProject, ROOT, timeOf } from './project.mjs';

const LEVELS = `['trace', 'debug', 'info', 'warn', 'error', 'fatal']`;
const MESSAGES = `['start', 'step', 'finish']`;

/** Each test spies on a logger of six methods, logs three lines and checks their order. */
const fileOf = (tests, head, spy, check) => `${head}
  for (let test = 0; test < ${tests}; test++) it('logs ' + test, () => {
    const logger = Object.fromEntries(${LEVELS}.map((level) => [level, () => {}]));
    ${spy};
    for (const message of ${MESSAGES}) logger.info(message);
    ${check};
  });`;

const ourFile = (tests, head) =>
  fileOf(tests, head, 'spyLogger(logger)', `expectLogs(logger).info.inOrder(${MESSAGES})`);
const REQUIRE = `const { expectLogs, spyLogger } = require('expect-logs');`;

export async function* mocha() {
  const theirs = fileOf(
    25,
    `const sinon = require('sinon'); afterEach(() => sinon.restore());`,
    `for (const level of ${LEVELS}) sinon.stub(logger, level).callThrough()`,
    `require('assert').deepEqual(logger.info.args.flat(), ${MESSAGES})`,
  );
  const files = {
    ...inFolder('ours', 20, ourFile(25, REQUIRE)),
    ...inFolder('theirs', 20, theirs),
    ...inFolder('bare', 20, fileOf(25, '', '', '')),
  };
  const [ours, bare, stubs] = await inProject(files, (project) => {
    const hooks = ['--require', join(project, 'node_modules/expect-logs/dist/mocha.js')];
    return inTurns(
      [[...hooks, 'ours'], ['bare'], ['theirs']].map((args) =>
        timeOf(project, 'mocha/bin/mocha.js', args),
      ),
      9,
    );
  });
  yield ratioRow('Mocha, 20 files of 25 tests', [ours, stubs], 'Sinon stubs', 0.5);
  yield ratioRow('The same files with no spy and no check', [bare, stubs], 'Sinon stubs');
}

async function* withMocks({ name, mocks, head, hooks, script, args, config, limits }) {
  const theirs = fileOf(
    10,
    '',
    `for (const level of ${LEVELS}) ${mocks}.spyOn(logger, level)`,
    `expect(logger.info.mock.calls.flat()).toEqual(${MESSAGES})`,
  );
  const setUp = [`expect-logs/${name.toLowerCase()}`];
  const configs = {
    'ours.mjs': config('ours', setUp),
    'unused.mjs': config('theirs', setUp),
    'empty.mjs': config('theirs', ['./empty-hooks.js']),
    'none.mjs': config('theirs', []),
  };
  const files = { ...inFolder('ours', 40, ourFile(10, head)), ...inFolder('theirs', 40, theirs) };
  files['empty-hooks.js'] = hooks.map((hook) => `${hook}(() => {});`).join('\n');
  for (const [file, value] of Object.entries(configs))
    files[file] = `export default ${JSON.stringify(value)}`;
  const [ours, unused, empty, none] = await inProject(files, (project) =>
    inTurns(
      Object.keys(configs).map((file) => timeOf(project, script, [...args, '--config', file])),
      5,
    ),
  );
  yield ratioRow(`${name}, 40 files of 10 tests`, [ours, none], `\`${mocks}.spyOn\``, limits[0]);
  yield ratioRow(
    'The same files when they never use the library',
    [unused, none],
    'no set-up line',
    limits[1],
  );
  yield ratioRow('The same with empty hooks in the place of ours', [empty, none], 'no set-up line');
}

export const jest = () =>
  withMocks({
    name: 'Jest',
    mocks: 'jest',
    head: REQUIRE,
    hooks: ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'],
    script: 'jest/bin/jest.js',
    args: ['--runInBand'],
    config: (folder, setupFilesAfterEnv) => ({ roots: [folder], setupFilesAfterEnv }),
    limits: [1.3],
  });

export const vitest = () =>
  withMocks({
    name: 'Vitest',
    mocks: 'vi',
    head: `import { expectLogs, spyLogger } from 'expect-logs';`,
    hooks: ['beforeAll'],
    script: 'vitest/vitest.mjs',
    args: ['run'],
    config: (dir, setupFiles) => ({ test: { dir, globals: true, setupFiles } }),
    limits: [],
  });

const AWAITING_TESTS = `for (let test = 0; test < 100; test++)
  it('awaits', async () => { for (let count = 0; count < 10000; count++) await null; });`;

export async function* late() {
  const args = ['--require', join(ROOT, 'dist/mocha.js'), 'awaits.js'];
  const [tracked, untracked] = await inProject({ 'awaits.js': AWAITING_TESTS }, (project) =>
    inTurns(
      ['mark', 'off'].map((mode) =>
        timeOf(project, 'mocha/bin/mocha.js', args, { EXPECT_LOGS_LATE: mode }),
      ),
      9,
    ),
  );
  // There are a million awaits, so a millisecond in all is a nanosecond for each.
  const each = Math.round(tracked - untracked);
  yield ['Tracking late logs, for each `await`', `${each} ns`, '', '1,000', each <= 1000];
}
