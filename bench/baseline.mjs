import { inTurns, ratioRow } from './measure.mjs';
import { inFolder, inProject, timeOf } from './project.mjs';

const TITLES = Array.from({ length: 10 }, (_, index) => `test ${index}`);
const NOISY_TESTS = `for (const title of ${JSON.stringify(TITLES)}) it(title, () => console.warn('old'));`;

/** A word of letters, since digits would make all kinds one. */
const wordFor = (number) => [...String(number)].map((digit) => 'ghijklmnop'[digit]).join('');

/** Each file lists one kind for every test, and one kind of its own. */
function baselineOf(count, folder = 'log-baseline') {
  const files = Array.from({ length: count }, (_, index) => {
    const tests = Object.fromEntries(TITLES.map((it) => [it, [{ level: 'warn', message: 'old' }]]));
    const outside = [{ level: 'error', message: `rare ${wordFor(index)}` }];
    return [
      `${folder}/tests/${index}.test.js.json`,
      JSON.stringify({ version: 1, outside, tests }),
    ];
  });
  return Object.fromEntries(files);
}

const SET_UPS = {
  'listed.js': `require('expect-logs').failOnLogs(console, { baseline: true });`,
  'allowed.js': `require('expect-logs').failOnLogs(console, { allow: 'old' });`,
};

const RUNNERS = {
  Mocha: (project, setUp) =>
    timeOf(project, 'mocha/bin/mocha.js', [
      '--require=./node_modules/expect-logs/dist/mocha.js',
      `--require=./${setUp}`,
      'tests',
    ]),
  Jest(project, setUp) {
    const config = { roots: ['tests'], setupFilesAfterEnv: ['expect-logs/jest', `./${setUp}`] };
    return timeOf(project, 'jest/bin/jest.js', [
      '--runInBand',
      `--config=${JSON.stringify(config)}`,
    ]);
  },
};

export async function* baseline() {
  const files = {
    ...SET_UPS,
    ...inFolder('tests', 40, NOISY_TESTS),
    ...baselineOf(5000),
    ...baselineOf(500, 'tenth'),
  };
  yield* await inProject(files, async (project) => {
    const rows = [];
    for (const [name, timer] of Object.entries(RUNNERS)) {
      const runs = Object.keys(SET_UPS).map((setUp) => timer(project, setUp));
      const work = `${name}, 40 files, with a baseline of 5,000`;
      rows.push(ratioRow(work, await inTurns(runs, name === 'Jest' ? 5 : 15), '`allow`', 1.05));
    }
    const report = (folder) => timeOf(project, '../dist/command.js', ['report', folder]);
    const times = await inTurns([report('log-baseline'), report('tenth')], 5);
    return [...rows, ratioRow('`expect-logs report`, 5,000 files', times, 'a tenth', 12)];
  });
}
