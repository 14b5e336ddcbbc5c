import { expect } from '../support/checks';
import { NoisySuite } from '../support/noisy-suite';

/** A test that logs an error and fails at its first attempt, in whichever process the next one runs. */
const FLAKY = `const fs = process.getBuiltinModule('node:fs');
  it('flaky', () => {
    console.warn('always');
    if (fs.existsSync('tried')) return fs.rmSync('tried');
    fs.writeFileSync('tried', '');
    console.error('first attempt');
    throw new Error('again');
  });`;

const TWO_FILES = { a: `it('one', warns('of a'));`, b: `it('two', warns('of b'));` };

/** Both tests are running when either logs. */
const concurrently = (declare, second) => `
  const after5ms = (text) => async () => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    console.warn(text);
    await new Promise((resolve) => setTimeout(resolve, 20));
  };
  ${declare(`'one', after5ms('first')`, `'two', after5ms('${second}')`)}`;

describe('a baseline with retries, shards and concurrent tests', () => {
  for (const [name, { flags = [], head = '' }] of Object.entries({
    mocha: { flags: ['--retries=1'] },
    jest: { head: 'jest.retryTimes(1);' },
    vitest: { flags: ['--retry=1'] },
    playwright: { flags: ['--retries=1'] },
  })) {
    it(`lists only the attempt that passed, under ${name}`, async () => {
      const suite = new NoisySuite(name);
      suite.setFiles({ a: head + FLAKY });
      await suite.passes({ update: 'all', flags });
      expect(suite.listed('a')).to.deep.equal({ flaky: ['always'] });
      await suite.passes({ flags });
    });
  }

  for (const [name, flag] of [
    ['jest', '--shard'],
    ['vitest', '--shard'],
    ['node:test', '--test-shard'],
    ['playwright', '--shard'],
  ]) {
    it(`is recorded shard by shard, under ${name}`, async () => {
      const suite = new NoisySuite(name);
      suite.setFiles(TWO_FILES);
      await suite.passes({ update: 'all', flags: [`${flag}=1/2`] });
      expect(Object.keys(suite.storedFiles())).to.have.length(1);
      await suite.passes({ update: 'all', flags: [`${flag}=2/2`] });
      expect([suite.listed('a'), suite.listed('b')]).to.deep.equal([
        { one: ['of a'] },
        { two: ['of b'] },
      ]);
    });
  }

  const each = (...tests) => tests.map((it) => `it.concurrent(${it});`).join('');
  for (const [name, declare, prefix = ''] of [
    ['jest', each],
    ['vitest', each],
    [
      'node:test',
      (a, b) => `describe('d', { concurrency: 2 }, () => { it(${a}); it(${b}); });`,
      'd > ',
    ],
  ]) {
    it(`gives each concurrent test its own logs, under ${name}`, async () => {
      const suite = new NoisySuite(name);
      await suite.record({ a: concurrently(declare, 'second') });
      expect(suite.listed('a')).to.deep.equal({
        [`${prefix}one`]: ['first'],
        [`${prefix}two`]: ['second'],
      });
      suite.setFiles({ a: concurrently(declare, 'novel') });
      expect(await suite.fails()).to.match(
        /1 failed, 1 passed|1 failed \| 1 passed|pass 1\n.*fail 1/,
      );
    });
  }

  it("joins what Playwright's workers saw of one file", async () => {
    const suite = new NoisySuite('playwright');
    const flags = ['--fully-parallel', '--workers=2'];
    suite.setFiles({ a: `for (const name of 'abcd') it(name, warns('of ' + name));` });
    await suite.passes({ update: 'all', flags });
    expect(suite.listed('a')).to.deep.equal({ a: ['of a'], b: ['of b'], c: ['of c'], d: ['of d'] });
  });

  it("keeps the entries of a project that did not run, and drops a mended one's", async () => {
    const suite = new NoisySuite('playwright');
    const projects = JSON.stringify([{ name: 'alpha' }, { name: 'beta' }]);
    const config = `export default { testDir: 'noisy', testMatch: '*.mjs', projects: ${projects} };`;
    suite.write('noisy.playwright.mjs', config);
    const logsProject = `it('t', () => warns('both', 'in ' + it.info().project.name)());`;
    await suite.record({ a: logsProject });
    suite.setFiles({ a: `it('t', warns());` });
    await suite.passes({ update: 'prune', flags: ['--project=beta'] });
    const { tests } = JSON.parse(suite.read(suite.baselineOf('a')));
    expect(tests.t.map((it) => `${it.message}: ${it.projects}`)).to.deep.equal([
      'both: alpha',
      'in alpha: alpha',
    ]);
    await suite.passes({ update: 'prune', flags: ['--project=alpha'] });
    expect(suite.storedFiles()).to.deep.equal({});
  });

  it('names the file that is loading where Vitest does not isolate files', async () => {
    const suite = new NoisySuite('vitest');
    const loads = (text) => `console.warn('${text}'); it('t', warns());`;
    suite.setFiles({ a: loads('loading a'), b: loads('loading b') });
    await suite.passes({ update: 'all', flags: ['--no-isolate', '--no-file-parallelism'] });
    const listed = [suite.listed('a'), suite.listed('b')];
    expect(listed).to.deep.equal([{ outside: ['loading a'] }, { outside: ['loading b'] }]);
  });
});

describe('an update that sees only a part of a file', () => {
  const TESTS = `it('first', warns('f')); describe('group', () => { it('inner', warns('i')); });`;
  for (const [name, title, body, passes] of [
    ['mocha', '.only', TESTS.replace('it(', 'it.only('), true],
    ['vitest', 'a file that throws', `it('first', warns('f')); throw new Error('load');`],
    [
      'node:test',
      'a file that throws',
      `it('first', warns('f')); await null; throw new Error('load');`,
    ],
    ['node:test', 'a skipped suite', TESTS.replace('describe(', 'describe.skip('), true],
    [
      'mocha',
      'a failed hook',
      `afterEach(() => { throw new Error('hook'); }); ${TESTS.replace("'f'", '')}`,
    ],
    [
      'jest',
      'a failed hook',
      `afterEach(() => { throw new Error('hook'); }); ${TESTS.replace("'f'", '')}`,
    ],
  ]) {
    it(`drops nothing after ${title}, under ${name}`, async () => {
      const suite = new NoisySuite(name);
      await suite.record({ a: TESTS });
      const stored = suite.storedFiles();
      suite.setFiles({ a: body });
      await suite[passes ? 'passes' : 'fails']({ update: 'all' });
      expect(suite.storedFiles()).to.deep.equal(stored);
    });
  }
});

describe('a baseline beside other options', () => {
  let suite;
  before(() => (suite = new NoisySuite()));

  it('lists no log that a check or allow accounts for, and lets other checks fail', async () => {
    suite.setUp(`failOnLogs(console, { baseline: true, allow: 'allowed' });`);
    suite.setFiles({
      a: `it('mixed', () => { logs.expectLogs().warn.with('expected'); warns('expected', 'allowed', 'noise')(); });
        it('strict', () => { logs.expectNoLogs('warn'); console.warn('forbidden'); });`,
    });
    expect(await suite.fails({ update: 'all' })).to.include('1 passing');
    expect(suite.listed('a')).to.deep.equal({ mixed: ['noise'] });
  });

  it('is left alone by an update with failOn off', async () => {
    await suite.record({ a: `it('one', warns('old'));` });
    await suite.passes({ update: 'all', variables: { EXPECT_LOGS_FAIL_ON: 'off' } });
    expect(suite.listed('a')).to.deep.equal({ one: ['old'] });
  });

  it("names the package's script in its command, and the option if an update lacks it", async () => {
    suite.setFiles({ a: `it('one', warns('novel'));` });
    const output = await suite.fails({ variables: { npm_lifecycle_event: 'test:unit' } });
    expect(output).to.include('EXPECT_LOGS_UPDATE=add npm run test:unit');
    suite.setUp('failOnLogs(console);');
    expect(await suite.fails({ update: 'all' })).to.include('only with the option baseline: true');
  });
});
