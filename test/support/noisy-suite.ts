import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from './checks';
import { newProject, ROOT, run } from './project';

const ALIASES = 'const before = beforeAll, after = afterAll;';
const mochaCommand = (flags) => (files) => [
  'mocha',
  ...flags,
  '--require=expect-logs/mocha',
  '--require=./strict.cjs',
  ...files,
];
const MOCHA = { head: '', separator: ' ', filter: (text) => [`--grep=${text}`] };

/** `head` gives a file `describe`, `it`, `before`, `after` and `afterEach`. */
export const RUNNERS = {
  mocha: { ...MOCHA, command: mochaCommand([]) },
  'parallel mocha': { ...MOCHA, command: mochaCommand(['--parallel', '--jobs=2']) },
  jest: {
    head: ALIASES,
    extension: 'cjs',
    separator: ' ',
    filter: (text) => ['-t', text],
    command: (files) => ['jest', '--config=noisy.jest.json', ...files],
  },
  vitest: {
    head: `import { describe, it, beforeAll, afterAll, afterEach } from 'vitest'; ${ALIASES}`,
    separator: ' > ',
    filter: (text) => ['-t', text],
    command: (files) => ['vitest', 'run', '--config=noisy.vitest.mjs', ...files],
  },
  'node:test': {
    head: `import { describe, it, before, after, afterEach } from 'node:test';`,
    separator: ' > ',
    filter: (text) => [`--test-name-pattern=${text}`],
    command: (files, flags) => [
      'node',
      '--import=expect-logs/node-test',
      '--import=./strict.cjs',
      '--test',
      ...flags,
      ...files,
    ],
  },
  playwright: {
    head: `import { test } from '@playwright/test'; import { logFixtures } from 'expect-logs/playwright';
      import '../strict.cjs';
      const it = test.extend(logFixtures);
      const { describe, beforeAll: before, afterAll: after, afterEach } = it;`,
    separator: ' ',
    filter: (text) => [`--grep=${text}`],
    command: (files) => [
      'node',
      join(ROOT, 'node_modules/@playwright/test/cli.js'),
      'test',
      '--config=noisy.playwright.mjs',
      ...files,
    ],
  },
};

const setUpOf = (runner) => [`expect-logs/${runner}`, './strict.cjs'];
const CONFIGURATION = {
  'noisy.jest.json': JSON.stringify({
    transform: {},
    testRegex: 'noisy/.*\\.cjs$',
    setupFilesAfterEnv: setUpOf('jest'),
  }),
  'noisy.vitest.mjs': `export default ${JSON.stringify({
    test: { include: ['noisy/*.mjs'], setupFiles: setUpOf('vitest') },
  })};`,
  'noisy.playwright.mjs': `export default { testDir: 'noisy', testMatch: '*.mjs', reporter: 'line' };`,
};

/** A project whose console is strict, with a baseline. Its test files lie in `noisy`. */
export class NoisySuite {
  #files = new Set();

  constructor(runnerName = 'mocha') {
    this.runner = RUNNERS[runnerName];
    this.project = newProject();
    for (const [name, text] of Object.entries(CONFIGURATION)) this.write(name, text);
    this.setUp('failOnLogs(console, { baseline: true });');
  }

  write(name, text) {
    const path = join(this.project, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }

  read(name) {
    const path = join(this.project, name);
    return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  }

  /** The set-up file, with the library as the global `logs`. */
  setUp(code) {
    const head = `const { failOnLogs } = (globalThis.logs = require('expect-logs'));`;
    this.write('strict.cjs', `${head}\n${code}`);
  }

  pathOf = (name) => `noisy/${name}.${this.runner.extension ?? 'mjs'}`;
  baselineOf = (name) => `log-baseline/${this.pathOf(name)}.json`;

  /** Makes these the only test files. In them, `warns(...texts)` makes the body of a test. */
  setFiles(bodies) {
    rmSync(join(this.project, 'noisy'), { recursive: true, force: true });
    const warns =
      'const warns = (...texts) => () => { for (const it of texts) console.warn(it); };';
    for (const [name, body] of Object.entries(bodies))
      this.write(this.pathOf(name), `${this.runner.head}\n${warns}\n${body}`);
    this.#files = new Set(Object.keys(bodies));
  }

  forgetBaseline() {
    rmSync(join(this.project, 'log-baseline'), { recursive: true, force: true });
  }

  run({ update, files = [...this.#files], flags = [], variables } = {}) {
    const { command } = this.runner;
    const paths = files.map(this.pathOf);
    const words = command.length > 1 ? command(paths, flags) : [...command(paths), ...flags];
    return run(this.project, words, {
      ...variables,
      ...(update && { EXPECT_LOGS_UPDATE: update }),
    });
  }

  async passes(options) {
    const { code, output } = await this.run(options);
    expect(code, output).to.equal(0);
    return output;
  }

  async fails(options) {
    const { code, output } = await this.run(options);
    expect(code, output).not.to.equal(0);
    return output;
  }

  /** Records a new baseline of these test files. */
  record(bodies) {
    this.forgetBaseline();
    this.setFiles(bodies);
    return this.passes({ update: 'all' });
  }

  /** The messages that are listed for a test file, by title, with `outside` as one more. */
  listed(name) {
    const { outside, tests = {} } = JSON.parse(this.read(this.baselineOf(name)) ?? '{}');
    const lists = Object.entries({ ...(outside && { outside }), ...tests });
    return Object.fromEntries(
      lists.map(([title, kinds]) => [title, kinds.map((it) => it.message)]),
    );
  }

  /** The text of each file of the baseline, by its path. */
  storedFiles() {
    const folder = join(this.project, 'log-baseline');
    const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
    const files = names.filter((name) => /\.(json|tmp)$/.test(name)).sort();
    return Object.fromEntries(files.map((name) => [name, this.read(`log-baseline/${name}`)]));
  }
}
