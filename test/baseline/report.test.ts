import { join } from 'node:path';
import { expect, text } from '../support/checks';
import { newFolder } from '../support/folders';
import { NoisySuite } from '../support/noisy-suite';
import { run } from '../support/project';

const ACT = {
  level: 'error',
  message: 'An update to Cart inside a test was not wrapped in act(...), so its state may be stale',
  from: 'src/cart.js',
};
const SLOW = { level: 'warn', name: 'db', message: 'slow query', error: 'TypeError' };
const OLD = { level: 'warn', message: 'old' };

describe('expect-logs report', () => {
  let suite;
  const write = (path, listing) => suite.write(path, JSON.stringify({ version: 1, ...listing }));

  function command(words, { columns = '', from = suite.project } = {}) {
    const script = join(suite.project, 'node_modules/expect-logs/dist/command.js');
    return run(from, ['node', script, ...words], { COLUMNS: String(columns) });
  }

  async function printed(words, options) {
    const { code, stdout, stderr } = await command(words, options);
    expect({ code, stderr }).to.deep.equal({ code: 0, stderr: '' });
    return stdout;
  }

  before(() => {
    suite = new NoisySuite('mocha');
    write('log-baseline/a.js.json', { tests: { one: [OLD, ACT], two: [ACT, OLD] } });
    write('log-baseline/deep/b.js.json', {
      tests: { one: [SLOW, { ...ACT, from: 'src/app.js' }], two: [SLOW] },
    });
    write('log-baseline/deep/c.js.json', { outside: [SLOW], tests: {} });
    write('log-baseline/outside-tests.json', { outside: [{ ...OLD, message: '' }], tests: {} });
    suite.write('log-baseline/README.md', 'Other files are left alone.');
  });

  it('prints a table of 80 columns, with the commonest kind first', async () => {
    expect(await printed(['report'])).to.equal(text`
      Tests  Files  Level  Log
          3      2  error  An update to Cart inside a test was not wrapped in
                           act(...), so its state may be stale
                             from src/cart.js and 1 more file
          2      2  warn   [db] slow query (TypeError)
                             outside any test
          2      1  warn   old
          0      0  warn   (no message)
                             outside any test

      4 kinds of log in 4 tests of 3 files
      `);
  });

  it('puts each log below its counts in 40 columns', async () => {
    expect(await printed(['report'], { columns: 40 })).to.equal(text`
      Tests  Files  Level

          3      2  error
        An update to Cart inside a test was
        not wrapped in act(...), so its state
        may be stale
          from src/cart.js and 1 more file

          2      2  warn
        [db] slow query (TypeError)
          outside any test

          2      1  warn
        old

          0      0  warn
        (no message)
          outside any test

      4 kinds of log in 4 tests of 3 files
      `);
  });

  it('fits long words, long levels and wide characters', async () => {
    const kinds = [
      { level: 'a-very-long-level', message: 'x'.repeat(300), from: `${'deep/'.repeat(60)}a.js` },
      { level: 'warn', message: '警告'.repeat(100) },
    ];
    write('long/a.js.json', { tests: { one: kinds } });
    for (const columns of [80, 40]) {
      const output = await printed(['report', 'long'], { columns });
      const widths = output.split('\n').map((line) => line.replace(/[警告]/g, '..').length);
      expect(Math.max(...widths)).to.equal(columns);
      expect(output).to.include('x…').and.include('警告');
    }
  });

  it('gives the same as data with --json', async () => {
    const usual = { level: 'warn', name: '', error: null, outside: false, from: [] };
    expect(JSON.parse(await printed(['report', '--json']))).to.deep.equal({
      tests: 4,
      files: 3,
      kinds: [
        { ...usual, ...ACT, tests: 3, files: 2, from: ['src/cart.js', 'src/app.js'] },
        { ...usual, ...SLOW, tests: 2, files: 2, outside: true },
        { ...usual, ...OLD, tests: 2, files: 1 },
        { ...usual, message: '', tests: 0, files: 0, outside: true },
      ],
    });
  });

  it('finds the baseline from a folder inside the package', async () => {
    const from = join(suite.project, 'scenarios');
    expect(await printed(['report'], { from })).to.include('4 kinds of log');
  });

  it('reports a part of a baseline, or an empty one', async () => {
    expect(await printed(['report', 'log-baseline/deep/'])).to.include('in 2 tests of 2 files');
    expect(await printed(['report', newFolder()])).to.equal(
      '0 kinds of log in 0 tests of 0 files\n',
    );
  });

  it('prints escapes as text', async () => {
    const odd = '\x1b[2J\n\x9b\u202e\ud800';
    const kind = { level: '\x1b[1m', name: odd, message: odd, error: odd, from: odd };
    write('odd/a.js.json', { tests: { one: [kind] } });
    const table = await printed(['report', 'odd']);
    expect(table).to.match(/^[ -~\n]+$/);
    expect(table).to.include('\\x1b[2J\\n\\x9b\\u202e\\ud800');
    const json = await printed(['report', 'odd', '--json']);
    expect(json).to.match(/^[ -~\n]+$/);
    expect(JSON.parse(json).kinds[0].message).to.equal(odd);
  });

  it('explains itself with --help', async () => {
    const help = await printed(['--help']);
    expect(help).to.match(/^Usage: expect-logs report \[folder\] \[--json\]\n/);
    expect(help).not.to.match(/.{81}/);
    expect(await printed(['report', '-h'])).to.equal(help);
  });

  describe('exits with 1 and one line', () => {
    before(() => {
      suite.write('conflict/a.js.json', '<<<<<<< HEAD\n');
      suite.write('bad/a.js.json', '{\n\x1b');
      write('newer/a.js.json', { version: 2 });
    });

    const ERRORS = [
      [[], /Name a command\. The only one is report\. See expect-logs --help\./],
      [['repot'], /There is no command 'repot'/],
      [['report', '--jsn'], /Unknown option '--jsn'\. See expect-logs --help\./],
      [['report', '--json=yes'], /'--json' does not take an argument/],
      [['report', 'a', 'b'], /report takes one folder, and would ignore 'b'/],
      [['report', 'missing'], /There is no baseline at missing\. .*EXPECT_LOGS_UPDATE=all/],
      [['report', 'package.json'], /Cannot read the baseline at package\.json: .*not a directory/],
      [['report', 'node_modules/expect-logs'], /holds a package\.json, so it is no baseline/],
      [['report', 'conflict'], /conflict.a\.js\.json has conflict marks/],
      [['report', 'bad', '--json'], /bad.a\.js\.json is not valid JSON/],
      [['report', 'newer'], /newer.a\.js\.json has format version 2/],
    ];

    function expectError({ code, stdout, stderr }, wanted) {
      expect({ code, stdout }).to.deep.equal({ code: 1, stdout: '' });
      expect(stderr).to.match(/^expect-logs: [ -~]+\n$/);
      expect(stderr).to.match(wanted);
    }

    for (const [words, wanted] of ERRORS)
      it(`for "${words.join(' ')}"`, async () => expectError(await command(words), wanted));

    it('outside any package', async () => {
      expectError(await command(['report'], { from: newFolder() }), /beside a package\.json/);
    });
  });
});
