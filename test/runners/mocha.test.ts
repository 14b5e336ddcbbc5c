import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, text } from '../support/checks';
import { newProject, run, runMocha } from '../support/project';

const isA = (outcome) => (title) => title.startsWith(`${outcome}:`);

describe('under Mocha', () => {
  let project;
  before(() => (project = newProject()));
  const mocha = (args, variables) => runMocha(project, args.split(' '), variables);
  const linesOf = (file) => readFileSync(join(project, file), 'utf8').trimEnd().split('\n');

  for (const flags of ['', ' --parallel --jobs 2']) {
    it(`each test ends once, with the right error${flags}`, async () => {
      const { counts, passed, errors } = await mocha(`endings.cjs${flags}`);
      expect(counts).to.deep.equal([6, 12, 2]);
      expect(passed.filter(isA('passes'))).to.have.length(6);
      const unmet = 'expected 1 info log, found none';
      const firstLines = Object.entries(errors).map(([title, { message }]) => [
        title,
        message.split(/\n|\. | in JSON/)[0],
      ]);
      expect(Object.fromEntries(firstLines)).to.deep.equal({
        'fails: sync': unmet,
        'fails: promise': unmet,
        'fails: done': unmet,
        'fails: on every retry': unmet,
        'fails: time-out': 'Timeout of 20ms exceeded',
        'fails: own error': 'own',
        'fails: error given to done': 'own',
        'fails: uncaught error': "Expected property name or '}'",
        'fails: two checks': '2 log checks failed',
        'fails: forgotten await': 'eventually() was left unsettled',
        '"before each" hook for "passes: beforeEach"': 'own',
        '"after each" hook for "passes: afterEach"': 'own',
      });
      expect(errors['"after each" hook for "passes: afterEach"'].stack).to.include(
        'teardown:\n  #1 INFO   in the hook',
      );
    });
  }

  describe("a failing test's logs", () => {
    const LOGS = text`
      Logs:
        setup:
        #1 DEBUG  [shop] seeded                         reporting.cjs:7
        call:
        #2 WARN   [shop] card <declined> { code: 51 }   reporting.cjs:17`;
    const report = (reporter, ...more) =>
      run(project, ['mocha', '-r', 'expect-logs/mocha', '-R', reporter, 'reporting.cjs', ...more]);

    for (const flags of ['', ' --parallel --jobs 2']) {
      it(`are in the JSON report, and its error is intact${flags}`, async () => {
        const { errors, counts, stderr } = await mocha(`reporting.cjs${flags}`);
        expect([counts, stderr]).to.deep.equal([[1, 1, 0], '']);
        expect(errors.fails).to.include({ message: 'not paid', actual: 'open', expected: 'paid' });
        expect(errors.fails.stack.split('\n\n').at(-1)).to.equal(LOGS);
      });
    }

    it('are in the spec report, below the diff', async () => {
      const { output } = await report('spec');
      expect(output).to.match(/not paid\s+\+ expected - actual\s+-open\s+\+paid/);
      expect(output).to.include(LOGS.replace(/^/gm, '  ')).and.not.include('paid   ');
    });

    it('are in the xunit report, as text', async () => {
      const { stdout } = await report('xunit');
      expect(stdout).to.include(LOGS.replace('<', '&#x3C;').replace('>', '&#x3E;'));
    });

    it('follow show and the formats', async () => {
      const never = await mocha('reporting.cjs', { EXPECT_LOGS_SHOW: 'never' });
      expect(never.output).not.to.include('seeded');
      const always = await mocha('reporting.cjs', {
        EXPECT_LOGS_SHOW: 'always',
        EXPECT_LOGS_FORMAT: '{time} {level} {name} {file}:{line} {message}',
        EXPECT_LOGS_DATE_FORMAT: '[YYYY]',
        EXPECT_LOGS_LEVEL: 'debug',
      });
      expect(always.stderr.replace(/\[\d{4}\]/g, '[year]')).to.equal(text`
        Logs of "checkout passes":
          setup:
          #1 [year] DEBUG shop reporting.cjs:7 seeded
          call:
          #2 [year] INFO shop reporting.cjs:11 paid
          teardown:
          #3 [year] DEBUG shop reporting.cjs:8 cleaned
      `);
      expect(always.errors.fails.stack).to.include('] WARN shop reporting.cjs:17 card <declined>');
    });
  });

  describe('live and file', () => {
    const plain = { EXPECT_LOGS_FORMAT: '{level} {message}' };

    it('each have their own level, whatever is kept in memory', async () => {
      writeFileSync(join(project, 'run.log'), 'the last run\n');
      const { stderr } = await mocha('reporting.cjs', {
        ...plain,
        EXPECT_LOGS_LEVEL: 'fatal',
        EXPECT_LOGS_LIVE: 'warn',
        EXPECT_LOGS_FILE: 'run.log',
        EXPECT_LOGS_FILE_LEVEL: 'info',
      });
      expect(stderr).to.equal('WARN card <declined>\n');
      expect(linesOf('run.log')).to.deep.equal([
        '[checkout passes] INFO paid',
        '[checkout fails] WARN card <declined>',
      ]);
    });

    it('each have their own format', async () => {
      writeFileSync(
        join(project, 'formats.cjs'),
        `require('expect-logs').configureLogs({
          live: { level: 'warn', format: (record) => record.message.toUpperCase() },
          file: { path: 'logs/own.log', level: 'warn', format: '{time} {fields}', dateFormat: () => 'now' },
        });`,
      );
      const { stderr } = await mocha('--require ./formats.cjs reporting.cjs');
      expect(stderr).to.equal('CARD <DECLINED>\n');
      expect(linesOf('logs/own.log')).to.deep.equal(['[checkout fails] now { code: 51 }']);
    });

    it('have colour only for a terminal that wants it', async () => {
      const live = { ...plain, EXPECT_LOGS_LIVE: 'warn', FORCE_COLOR: '1' };
      const [on, off] = await Promise.all([
        mocha('reporting.cjs', live),
        mocha('reporting.cjs', { ...live, NO_COLOR: '1' }),
      ]);
      expect(on.stderr).to.equal('\x1b[33mWARN\x1b[39m card <declined>\n');
      expect(off.stderr).to.match(/^WARN card <declined>$/m);
    });

    it('lose and mix no line under --parallel, with a spied console and a failing run', async () => {
      const variables = { ...plain, EXPECT_LOGS_FILE: 'parallel.log', EXPECT_LOGS_LIVE: 'info' };
      const wanted = [...'abc'].flatMap((name) =>
        Array.from({ length: 200 }, (_, i) => `[${name}] INFO ${name.repeat(5000)} ${i}`),
      );
      for (let round = 0; round < 2; round++) {
        const { counts } = await mocha(
          '--parallel --jobs 2 chatty-a.cjs chatty-b.cjs chatty-c.cjs',
          variables,
        );
        expect(counts).to.deep.equal([2, 1, 0]);
        expect(linesOf('parallel.log').sort().join() === wanted.sort().join()).to.equal(true);
      }
    });
  });

  it('stops at the start on a wrong variable', async () => {
    const { counts, errors } = await mocha('chatty-a.cjs', {
      EXPECT_LOGS_FILE: 'reporting.cjs/run.log',
    });
    expect(counts).to.deep.equal([0, 1, 0]);
    expect(Object.values(errors)[0].message).to.match(
      /^EXPECT_LOGS_FILE: Cannot write the log file .*run\.log/,
    );
  });

  it('failOn fails the test that logged, or else the run', async () => {
    const { passed, errors } = await mocha('strict.cjs');
    expect(passed.filter(isA('passes'))).to.have.length(10);
    const titles = Object.keys(errors);
    expect(titles.slice(0, -1)).to.deep.equal([
      'fails: a warning',
      'fails: on again',
      'fails: set-up',
    ]);
    expect(errors['fails: set-up'].message).to.equal(text`
      failOn is 'warn', and no check matched 1 log

        ✘ unexpected   #1
        Expect it in the test, or cover it with optional() or the allow option.

        setup:
        #1 WARN   in set-up   strict.cjs:15
    `);
    expect(errors[titles.at(-1)].message.match(/^\d.*|#1 [A-Z].*/gm)).to.deep.equal([
      '4 log checks failed',
      `1) after the test "afterEach passes: first", failOn is 'warn', and no check matched 1 log`,
      '#1 WARN   in teardown   strict.cjs:21',
      `2) after the test "a late check passes: second", expected at least 1 info log with 'bye', found none`,
      `3) in the "before all" hook for "passes: fourth", failOn is 'warn', and no check matched 1 log`,
      '#1 ERROR  in before   strict.cjs:33',
      `4) after the test "an allowance in afterEach passes: fifth", failOn is 'warn', and no check matched 1 log`,
      '#1 WARN   in teardown   strict.cjs:38',
    ]);
  });

  it('useLogSandbox works with and without the root hooks', async () => {
    const [hooked, alone] = await Promise.all([
      mocha('one-suite.cjs'),
      mocha('--no-package one-suite.cjs'),
    ]);
    const failing = ['fails: a warning', 'fails: an unmet check', 'fails: still strict'];
    expect([hooked.counts, Object.keys(hooked.errors)]).to.deep.equal([[5, 3, 0], failing]);
    expect(Object.keys(alone.errors)).to.deep.equal([...failing, 'needs the root hooks']);
    expect(alone.errors['needs the root hooks'].message).to.include('No sandbox is open');
  });

  it('retains nothing of a finished test, and stays flat while the file gets every record', async () => {
    // V8's background compiler holds on to some objects that it has seen, until its job ends.
    const flags = '--node-option expose-gc --node-option no-concurrent-recompilation';
    const { counts, errors } = await mocha(`${flags} retention.cjs`);
    expect([counts, errors]).to.deep.equal([[5, 0, 0], {}]);
    expect(linesOf('endless.log')).to.have.length(1000);
  });
});

it('a sandbox that is never closed fails the process', async () => {
  const script = `const logs = require('expect-logs'); logs.createLogSandbox(); logs.expectLogs(logs.spyLogger());`;
  const { code, stderr } = await run(newProject(), ['node', '-e', script]);
  expect([code, stderr]).to.satisfy(([it, said]) => it === 1 && said.includes('was never closed'));
});
