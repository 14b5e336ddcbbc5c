import { expect } from '../support/checks';
import { newProject, run } from '../support/project';
import { readJestReport, readNodeReport } from '../support/scenarios';

for (const [runner, command, read, total] of [
  [
    'node:test',
    ['node', '--test', '--test-reporter=./node-reporter.mjs', 'cases.node.mjs'],
    readNodeReport,
    22,
  ],
  ['Vitest', ['vitest', 'run', '--reporter=json'], readJestReport, 21],
  ['Jest', ['jest', '--json'], readJestReport, 21],
]) {
  describe(`under ${runner}`, () => {
    let result, tests, message;
    before(async () => {
      result = await run(newProject(), command);
      ({ tests, message = result.output } = read(result.stdout));
      tests = tests.filter(({ title }) => /^\w+: /.test(title));
    });
    const textOf = (title) => tests.find((test) => test.title === `fails: ${title}`).text;

    it('each test has its own outcome', () => {
      expect(tests.filter(({ title, outcome }) => !title.startsWith(outcome))).to.deep.equal([]);
      expect([tests.length, result.code]).to.deep.equal([total, 1]);
    });

    it('an unmet check explains itself', () => {
      expect(textOf('an unmet check')).to.include(
        "expected at least 1 info log with 'hi', found none",
      );
      expect(textOf('failOn')).to.include("failOn is 'warn'");
      expect(textOf('fake timers')).to.include('found none after 20 ms');
      expect(textOf('concurrent c')).to.include('step 1 never came');
    });

    it('a failing test keeps its own error, and shows its logs', () => {
      expect(textOf('its own error'))
        .to.match(
          /own[^]*Logs:\n {2}setup:\n.*seeded.*\n {2}call:\n {2}#2 WARN {3}the reason +runner-cases\.cjs:\d+/,
        )
        .and.not.include('fatal');
    });

    it('overlapping tests are told to use withLogSandbox', () => {
      for (const name of 'ab') expect(textOf(`overlapping ${name}`)).to.include('withLogSandbox(');
    });

    it('a check in afterEach fails the run, and names its test', () => {
      expect(message).to.match(/after the test \\?"a late check[ >]+passes: but fails the run/);
    });
  });
}
