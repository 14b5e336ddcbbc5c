import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect } from './checks';
import { declareScenario, inMocha } from './in-process';
import { newProject, run, versionOf } from './project';

const OUTCOMES = { passed: 'passes', failed: 'fails', skipped: 'skipped', pending: 'skipped' };

/** Each report is read as `{ tests: [{ title, outcome, text }], message }`. */
export function readJestReport(stdout) {
  // Vitest 3.0 hides the cursor even where there is no terminal, and Vitest 5 writes to a file.
  const text = stripVTControlCharacters(stdout);
  const [, path] = /^JSON report written to (.*)/.exec(text) ?? [];
  const files = JSON.parse(path ? readFileSync(path, 'utf8') : text).testResults;
  const tests = files
    .flatMap((file) => file.assertionResults)
    .map(({ title, status, failureMessages }) => ({
      title,
      outcome: OUTCOMES[status],
      text: failureMessages.join('\n'),
    }));
  return { tests, message: files.map((file) => file.message).join('\n') };
}

function readMochaReport(stdout) {
  const { passes, failures } = JSON.parse(stdout);
  const read =
    (outcome) =>
    ({ title, err }) => ({ title, outcome, text: err.stack ?? '' });
  return { tests: [...passes.map(read('passes')), ...failures.map(read('fails'))] };
}

export const readNodeReport = (stdout) => ({ tests: JSON.parse(stdout) });

const NODE_TEST = ['--test-reporter=../node-reporter.mjs', 'in-node.mjs'];
const MOCHA = ['-r', 'expect-logs/mocha', '-R', 'json', 'in-mocha.cjs'];

const RUNNERS = {
  Mocha: { program: ['mocha'], args: MOCHA, read: readMochaReport },
  'Mocha --parallel': { program: ['mocha', '-p', '-j', '2'], args: MOCHA, read: readMochaReport },
  'node:test': { program: ['node', '--test'], args: NODE_TEST, read: readNodeReport },
  'node file': { program: ['node'], args: NODE_TEST, read: readNodeReport },
  Vitest: {
    program: ['vitest', 'run'],
    args: ['--reporter=json', '--reporter=./errors-reporter.mjs'],
    read: readJestReport,
  },
  Jest: { program: ['jest'], args: ['--json'], read: readJestReport },
};

export const FOUR_RUNNERS = ['Mocha', 'node:test', 'Vitest', 'Jest'];

let project;
export const scenarioProject = () => (project ??= newProject());

export const IN_PROCESS = 'Mocha in this process';

async function runAndRead(runner, flags, variables) {
  if (runner === IN_PROCESS) {
    const result = await inMocha(declareScenario, { variables });
    return { ...result, output: result.stderr };
  }
  const { program, args, read } = RUNNERS[runner];
  const folder = join(scenarioProject(), 'scenarios');
  const result = await run(folder, [...program, ...flags, ...args], variables);
  expect(result.output).to.match(/^(\[|\{|JSON report)/);
  return { ...result, ...read(result.stdout) };
}

/**
 * Runs a scenario of `test/fixtures/scenarios`. It pins the exit code, how many tests pass and
 * fail, and that each has the outcome that its title starts with. `report` is all that was said.
 */
export async function runScenario(runner, scenario, { counts, code, flags = [], variables = {} }) {
  const result = await runAndRead(runner, flags, { ...variables, SCENARIO: scenario });
  const { tests, message = '' } = result;
  const texts = [...tests.map(({ text }) => text), message, result.stderr];
  const report = stripVTControlCharacters(texts.join('\n'));
  const titled = tests.filter(({ title }) => /^(passes|fails): /.test(title));
  const count = (wanted) => titled.filter(({ outcome }) => outcome === wanted).length;
  expect(titled.filter(({ title, outcome }) => !title.startsWith(outcome))).to.deep.equal([]);
  expect([count('passes'), count('fails')], report).to.deep.equal(counts);
  // Mocha's exit code is the number of failures.
  if (code !== 'either')
    expect(Math.min(result.code, 1), report).to.equal(code ?? Math.min(counts[1], 1));
  const textOf = (title) => tests.find((test) => test.title === title).text;
  return { ...result, report, textOf };
}

/** How long a log must wait to come after its test. Vitest 3 ends a test only after a timer of its own. */
export const delayAfterBody = (runner) =>
  runner === 'Vitest' && versionOf('vitest')[0] < 4 ? '30' : '0';
