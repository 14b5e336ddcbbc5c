import { expect } from '../support/checks';
import { run } from '../support/project';
import { FOUR_RUNNERS, runScenario, scenarioProject } from '../support/scenarios';

describe('the environments', () => {
  for (const [runner, flag] of [
    ['Jest', '--env=jsdom'],
    ['Jest', '--env=@happy-dom/jest-environment'],
    ['Vitest', '--environment=jsdom'],
    ['Vitest', '--environment=happy-dom'],
  ]) {
    it(`${runner} ${flag}`, async () => {
      const options = { counts: [2, 1], flags: [flag] };
      const { report } = await runScenario(runner, 'environments:inBrowserLike', options);
      expect(report).to.include('expected no logs, found 1');
    });
  }

  for (const flag of ['--pool=threads', '--pool=vmThreads', '--no-isolate']) {
    it(`Vitest ${flag}`, () =>
      runScenario('Vitest', 'late:breaksTheNextTest', { counts: [4, 4], flags: [flag] }));
  }

  it('Jest --resetModules', () =>
    runScenario('Jest', 'late:breaksTheNextTest', { counts: [4, 4], flags: ['--resetModules'] }));
});

describe('a runner that lacks what we rest on', () => {
  it('is refused by the Jest entry point', async () => {
    const { code, stderr } = await run(scenarioProject(), [
      'node',
      '-e',
      "require('expect-logs/jest')",
    ]);
    expect(stderr).to.include('jest-circus is not running. It works with Jest 28 to 30');
    expect(code).to.equal(1);
  });

  it('is refused by the Vitest entry point', async () => {
    const options = { counts: [0, 0], code: 1, flags: ['--config=other-runner.config.mjs'] };
    const { report } = await runScenario('Vitest', 'whole-run:failingBefore', options);
    expect(report).to.include(
      'it has another runner, or is installed twice. It works with Vitest 3 to 5',
    );
  });
});

describe("failOn on the console, with React's warning of a missing key,", () => {
  const inNode = FOUR_RUNNERS.map((runner) => [runner]);
  for (const [runner, ...flags] of [
    ...inNode,
    ['Jest', '--env=jsdom'],
    ['Vitest', '--environment=jsdom'],
  ]) {
    it(['works under', runner, ...flags].join(' '), async () => {
      const { report } = await runScenario(runner, 'environments:consoleNoise', {
        counts: [2, 1],
        flags,
      });
      expect(report).to.match(
        /#1 ERROR +Each child in a list [^]*react-dom.*:\d+ via environments\.cjs:\d+/,
      );
    });
  }
});

for (const runner of FOUR_RUNNERS) {
  describe(`under ${runner}`, () => {
    it('a logger still names its caller', () =>
      runScenario(runner, 'environments:callSites', { counts: [1, 0] }));
    it('loggers are found that nothing leads to', () =>
      runScenario(runner, 'environments:earlierLoggers', { counts: [2, 0] }));
  });
}

describe("jsdom's own errors", () => {
  for (const [runner, flag] of [
    ['Jest', '--env=jsdom'],
    ['Vitest', '--environment=jsdom'],
  ]) {
    it(`reach a spy on the console under ${runner}`, () =>
      runScenario(runner, 'environments:jsdomErrors', { counts: [2, 1], flags: [flag] }));
  }
});

describe("a second copy of a logger's module", () => {
  for (const runner of ['Mocha', 'Jest']) {
    it(`is seen by spyEveryLogger under ${runner}`, async () => {
      const { report } = await runScenario(runner, 'environments:secondCopy', { counts: [3, 3] });
      expect(report).not.to.include('LogUsageError');
    });
  }
});
