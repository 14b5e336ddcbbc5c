import { cpSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { NoisySuite } from '../support/noisy-suite';
import { run } from '../support/project';

const STRICT = 'failOnLogs(console, { baseline: true });';
const ONE_WARNING = `it('t', warns('old'));`;
const LISTING = { version: 1, tests: { t: [{ level: 'warn', message: 'old' }] } };

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

describe('the files of a baseline', () => {
  let suite;
  before(() => (suite = new NoisySuite('mocha')));
  beforeEach(() => {
    suite.setUp(STRICT);
    suite.forgetBaseline();
  });

  /** Gives each of these texts, as its baseline, to a test file that logs one warning. */
  function setBaselines(texts) {
    suite.setFiles(mapValues(texts, () => ONE_WARNING));
    for (const [name, text] of Object.entries(texts)) suite.write(suite.baselineOf(name), text);
  }

  // Users have committed such files. Never change the fixtures: a new version gets its own folder.
  describe('of version 1', () => {
    const FIXTURES = join(__dirname, 'version-1');
    const fixture = (name) => readFileSync(join(FIXTURES, name), 'utf8').replaceAll('\r\n', '\n');

    beforeEach(() => {
      suite.setUp(fixture('set-up.cjs'));
      suite.setFiles({ cart: fixture('noisy/cart.mjs'), widened: fixture('noisy/widened.mjs') });
      cpSync(join(FIXTURES, 'log-baseline'), join(suite.project, 'log-baseline'), {
        recursive: true,
      });
    });

    it('pass a run, and give a report', async () => {
      expect(await suite.passes()).to.include('3 passing');
      const command = ['node', 'node_modules/expect-logs/dist/command.js', 'report'];
      const { output } = await run(suite.project, command);
      expect(output).to.include('7 kinds of log in 3 tests of 2 files');
    });

    it('are what an update writes, to the letter', async () => {
      suite.forgetBaseline();
      await suite.passes({ update: 'all' });
      expect(suite.read(suite.baselineOf('cart'))).to.equal(fixture(suite.baselineOf('cart')));
      const shared = 'log-baseline/outside-tests.json';
      expect(suite.read(shared)).to.equal(fixture(shared));
    });

    it("keep a person's note when they are rewritten", async () => {
      suite.setFiles({ widened: `${fixture('noisy/widened.mjs')} ${ONE_WARNING}` });
      await suite.passes({ update: 'all' });
      expect(suite.listed('widened')).to.have.keys('renders', 't');
      expect(suite.read(suite.baselineOf('widened'))).to.include('"note": "Widened by hand."');
    });
  });

  it('are rewritten only when they change', async () => {
    await suite.record({ same: ONE_WARNING, changed: ONE_WARNING, quiet: `it('t', () => {});` });
    expect(suite.read(suite.baselineOf('quiet'))).to.equal(undefined);
    const timeOf = (name) => statSync(join(suite.project, suite.baselineOf(name))).mtimeMs;
    const [same, changed] = [timeOf('same'), timeOf('changed')];

    suite.setFiles({ same: ONE_WARNING, changed: `it('t', warns('new'));` });
    expect(await suite.passes({ update: 'all' })).not.to.include('same.mjs.json');
    expect(timeOf('same')).to.equal(same);
    expect(timeOf('changed')).to.be.above(changed);
  });

  it('keep any title and message as text', async () => {
    const texts = ['__proto__', 'constructor', 'toJSON', 'outside', `"a" 'b' \\`, 'lone \ud800'];
    texts.push('bell \x07 \x9f', 'a\u2028b \u202e \u200b', '<<<<<<< HEAD');
    const titles = [...texts, 'two\nlines\n=======', '\x1b[2Jclear', 'null', ''];
    const tests = titles.map((title, index) => [title, texts[index] ?? 'plain']);
    await suite.record({
      a: `for (const [title, text] of ${JSON.stringify(tests)}) it(title, warns(text));`,
    });

    const listed = Object.entries(suite.listed('a')).map(([title, [text]]) => [title, text]);
    expect(listed).to.have.deep.members(tests);
    expect(suite.read(suite.baselineOf('a'))).to.match(/^[ -~\n]+$/);
    await suite.passes();

    suite.setFiles({
      a: `it('__proto__', warns('valueOf')); it('toString', warns('__defineGetter__'));`,
    });
    expect(await suite.fails()).to.include('2 failing');
  });

  it('may have any layout, which an update leaves alone', async () => {
    const textOf = (name, indent) => {
      const kind = { from: suite.pathOf(name), message: 'old', level: 'warn' };
      return JSON.stringify({ tests: { t: [kind] }, version: 1 }, undefined, indent);
    };
    setBaselines({
      crlf: textOf('crlf', '\t').replaceAll('\n', '\r\n'),
      mark: `\ufeff${textOf('mark', 4)}`,
      wide: Buffer.from(`\ufeff${textOf('wide', 2)}`, 'utf16le'),
      compact: textOf('compact'),
    });
    const stored = suite.storedFiles();
    expect(await suite.passes()).to.include('4 passing');
    await suite.passes({ update: 'all' });
    expect(suite.storedFiles()).to.deep.equal(stored);
  });

  it('allow no more tests for a line that a merge has left twice', async () => {
    const [kind] = LISTING.tests.t;
    setBaselines({ a: JSON.stringify({ version: 1, tests: { t: [kind, kind] } }) });
    suite.setFiles({ a: `${ONE_WARNING} it('more', warns('old'));` });
    expect(await suite.fails()).to.include('1 log is new to this test');
  });

  describe('that are broken', () => {
    const whole = JSON.stringify(LISTING);
    const BROKEN = {
      conflict: [
        `<<<<<<< HEAD\n${whole}\n=======\n${whole}\n>>>>>>> other\n`,
        'has conflict marks',
      ],
      cut: [whole.slice(0, -5), 'is not valid JSON'],
      empty: ['', 'is empty'],
      newer: ['{ "version": 2 }', 'has format version 2, and this release reads up to 1'],
      foreign: ['[]', 'needs the number "version" and the object "tests"'],
      misspelt: [JSON.stringify({ ...LISTING, outsde: [] }), 'has the unknown key "outsde"'],
      bare: ['{ "version": 1, "tests": { "t": ["old"] } }', 'needs a list of kinds under "t"'],
      latin: [Buffer.from(whole.replace('old', 'café'), 'latin1'), 'it is not UTF-8 text'],
    };

    for (const update of [undefined, 'all']) {
      it(`fail ${update ? 'an update' : 'a run'} by name, and stay as they are`, async () => {
        setBaselines(mapValues(BROKEN, ([text]) => text));
        const stored = suite.storedFiles();
        const output = await suite.fails({ update });
        for (const [name, [, why]] of Object.entries(BROKEN))
          expect(output).to.match(new RegExp(`log-baseline.noisy.${name}\\.mjs\\.json:? ${why}`));
        expect(suite.storedFiles()).to.deep.equal(stored);
      });
    }
  });

  it('lie in the folder that a string names, beside the nearest package.json', async () => {
    suite.setUp(`failOnLogs(console, { baseline: 'known/logs' });`);
    suite.setFiles({ a: ONE_WARNING, 'packages/shop/test/b': ONE_WARNING });
    suite.write('noisy/packages/shop/package.json', '{}');
    await suite.passes({ update: 'all' });

    const kindIn = (path) => JSON.parse(suite.read(path)).tests.t[0];
    expect(kindIn('known/logs/noisy/a.mjs.json').from).to.equal('noisy/a.mjs');
    expect(kindIn('noisy/packages/shop/known/logs/test/b.mjs.json').from).to.equal('test/b.mjs');
    expect(suite.storedFiles()).to.deep.equal({});
    await suite.passes();
  });

  it('stay whole if an update is killed as it writes', async () => {
    setBaselines({ a: JSON.stringify(LISTING), b: JSON.stringify(LISTING) });
    suite.setFiles({ a: `it('t', warns('new'));`, b: `it('t', warns('new'));` });
    // It is loaded before the library, and ends the run halfway through the second file.
    suite.write(
      'kill.cjs',
      `const fs = require('node:fs'), { writeFileSync } = fs;
      fs.writeFileSync = (path, text, ...rest) => {
        if (!String(path).includes('b.mjs.json')) return writeFileSync(path, text, ...rest);
        writeFileSync(path, text.slice(0, 20));
        process.kill(process.pid, 'SIGKILL');
      };`,
    );
    await suite.fails({ update: 'all', variables: { NODE_OPTIONS: '--require=./kill.cjs' } });
    expect([suite.listed('a'), suite.listed('b')]).to.deep.equal([{ t: ['new'] }, { t: ['old'] }]);
    expect(suite.read(`${suite.baselineOf('b')}.tmp`)).to.have.length(20);

    suite.setFiles({ a: `it('t', warns('new'));`, b: `it('t', () => {});` });
    await suite.passes({ update: 'all' });
    expect(suite.storedFiles()).to.have.keys(join('noisy', 'a.mjs.json'));
  });

  it('are named in the error if they cannot be written', async () => {
    suite.setFiles({ a: ONE_WARNING });
    suite.write(`${suite.baselineOf('a')}.tmp/in-the-way`, '');
    expect(await suite.fails({ update: 'all' })).to.match(
      /Cannot write the baseline at log-baseline.noisy.a\.mjs\.json: E[A-Z]+/,
    );
  });

  it('are not written under a wrong EXPECT_LOGS_UPDATE', async () => {
    suite.setFiles({ a: ONE_WARNING });
    expect(await suite.fails({ update: 'yes' })).to.include(
      "EXPECT_LOGS_UPDATE must be all, add or prune, not 'yes'.",
    );
    expect(suite.storedFiles()).to.deep.equal({});
  });
});
