import { expect } from '../support/checks';
import { NoisySuite, RUNNERS } from '../support/noisy-suite';

const THROWS = `() => { throw new Error('broken'); }`;

for (const [name, { separator, filter }] of Object.entries(RUNNERS)) {
  describe(`a baseline under ${name}`, () => {
    const isMocha = name.endsWith('mocha');
    const isPlaywright = name === 'playwright';
    let suite;
    before(() => (suite = new NoisySuite(name)));

    it('is recorded by one run, and then fails only a new kind or one more test', async () => {
      const known = `describe('cart', () => {
          it('adds', () => void console.warn(\`took \${Math.random()} ms\`));
          it('clears', warns('old', 'old'));
        });`;
      suite.setFiles({ a: known });
      expect(await suite.fails()).to.match(/no baseline yet[^]*EXPECT_LOGS_UPDATE=all n(px|ode) /);
      expect(suite.storedFiles()).to.deep.equal({});

      expect(await suite.passes({ update: '1' })).to.include('2 added, 0 removed');
      expect(suite.listed('a')).to.deep.equal({
        [`cart${separator}adds`]: ['took *'],
        [`cart${separator}clears`]: ['old'],
      });
      await suite.passes();

      const stored = suite.storedFiles();
      suite.setFiles({
        a: `${known} describe('z', () => { it('copy', warns('old')); it('fresh', warns('novel')); });`,
      });
      const output = await suite.fails();
      expect(output).to.match(/1 log is new\n[^]*WARN +novel/);
      expect(output).to.include('1 log is new to this test').and.include('known in 1 other test');
      expect(output).to.match(/EXPECT_LOGS_UPDATE=add n(px|ode) .*noisy\/a\./);
      expect(suite.storedFiles()).to.deep.equal(stored);
    });

    it('lets a kind move within its file, but not spread to an earlier test', async () => {
      await suite.record({ a: `it('one', warns('old')); it('two', warns());` });
      suite.setFiles({ a: `it('two', warns()); it('renamed', warns('old'));` });
      await suite.passes();
      suite.setFiles({ a: `it('early', warns('old')); it('one', warns('old'));` });
      const output = await suite.fails();
      expect(output).to.include('a known log is new to the test "early"');
      expect(output).to.match(/noisy.a\.[cm]js:\d+:\d+/);
    });

    it('adds, prunes, and keeps what did not run to its end', async () => {
      await suite.record({
        a: `it('mended', warns('m')); it('skipped', warns('s')); it('failed', warns('f'));
          it('deleted', warns('d')); it('old name', warns('r'));`,
        gone: `it('any', warns('g'));`,
      });
      const changed = `it('mended', warns()); it.skip('skipped', warns()); it('new name', warns('r'));
        it('added', warns('n'));`;
      suite.setFiles({ a: `${changed} it('failed', ${THROWS});` });
      const before = suite.listed('a');
      await suite.fails({ update: 'add' });
      expect(suite.listed('a')).to.deep.equal({ ...before, added: ['n'], 'new name': ['r'] });
      expect(suite.listed('gone')).to.deep.equal({ any: ['g'] });

      suite.setFiles({ a: `${changed} it('failed', ${THROWS}); it('fresh', warns('x'));` });
      expect(await suite.fails({ update: 'prune' })).to.include('1 log is new');
      expect(suite.listed('a')).to.include.keys('skipped', 'failed', 'added', 'new name');
      expect(suite.listed('a')).not.to.have.any.keys('mended', 'fresh');
      expect(suite.listed('gone')).to.deep.equal({});

      suite.setFiles({ a: changed });
      await suite.passes({ update: 'all' });
      // A worker of Playwright is shown only the tests that it runs.
      const unseen = isPlaywright ? { deleted: ['d'], failed: ['f'], 'old name': ['r'] } : {};
      expect(suite.listed('a')).to.deep.equal({
        added: ['n'],
        'new name': ['r'],
        skipped: ['s'],
        ...unseen,
      });
    });

    it('keeps the entries of tests and files that a filter leaves out', async () => {
      await suite.record({
        a: `it('picked', warns('p')); describe('group', () => { it('other', warns('o')); });`,
        b: `it('elsewhere', warns('e'));`,
      });
      const stored = suite.storedFiles();
      const output = await suite.passes({ update: 'all', files: ['a'], flags: filter('picked') });
      expect(output).not.to.include('updated');
      expect(suite.storedFiles()).to.deep.equal(stored);
    });

    it('lists a log from a hook of a suite outside any test', async () => {
      const files = (text) => ({
        a: `describe('d', () => { before(warns('${text}')); it('t', warns()); });`,
      });
      await suite.record(files('hook'));
      const path = isPlaywright ? 'log-baseline/outside-tests.json' : suite.baselineOf('a');
      expect(JSON.parse(suite.read(path)).outside[0].message).to.equal('hook');
      await suite.passes();
      suite.setFiles(files('other'));
      expect(await suite.fails()).to.include('1 log is new');
    });

    if (isPlaywright) return;

    it('lists a late log under its cause, and tells tests of one title apart', async () => {
      const files = (text) => ({
        a: `let release; const gate = new Promise((resolve) => (release = resolve));
          it('cause', () => { void gate.then(warns('${text}')); });
          it('victim', async () => { release(); await gate; await null; });
          it('twin', warns('first')); it('twin', warns('second'));`,
      });
      await suite.record(files('late'));
      const listed = { cause: ['late'], twin: ['first'], 'twin (2)': ['second'] };
      expect(suite.listed('a')).to.deep.equal(listed);
      await suite.passes({ update: 'all', variables: { EXPECT_LOGS_LATE: 'off' } });
      expect(suite.listed('a')).to.deep.equal(listed);
      suite.setFiles(files('later'));
      expect(await suite.fails()).to.match(/after the test "cause" had ended, .* 1 log is new/);
    });

    it('lets a kind go to another file only where files share a process', async () => {
      await suite.record({ a: `it('one', warns('once'));`, b: `it('two', warns());` });
      suite.setFiles({ a: `it('one', warns('once'));`, b: `it('two', warns('once'));` });
      const { code, output } = await suite.run({ files: ['b'] });
      expect(code === 0, output).to.equal(isMocha);
      if (name === 'mocha') expect(await suite.fails()).to.include('known only in other files');
    });
  });
}
