import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { copyPackage, versionOf } from '../support/project';
import { FOUR_RUNNERS, IN_PROCESS, runScenario, scenarioProject } from '../support/scenarios';

const [nodeMajor] = versionOf('node');
const [vitestMajor, vitestMinor] = versionOf('vitest');
const vitestFrom = (major, minor) =>
  vitestMajor > major || (vitestMajor === major && vitestMinor >= minor);

const FAIL_ON = "failOn is 'warn', and no check matched 1 log";
const ALL = [...FOUR_RUNNERS, 'Mocha --parallel', IN_PROCESS];

/** `says` must all be in the report. The run fails, unless `code` is 0. */
function row(runners, scenario, counts, says, more = {}) {
  for (const runner of runners) {
    const detail = [...(more.flags ?? []), ...Object.values(more.variables ?? {})];
    it([scenario, 'under', runner, ...detail].join(' '), async () => {
      const options = { counts, code: 1, ...more };
      const { report } = await runScenario(runner, `whole-run:${scenario}`, options);
      for (const text of says) expect(report).to.include(text);
    });
  }
}

describe('a log after the last test', () => {
  const named = [FAIL_ON, 'too late', 'late, from the test "passes: last"'];
  row([...ALL, 'node file'], 'timerOfLastTest', [1, 0], named);
  row(['Mocha'], 'timerOfLastTest', [1, 0], named, { flags: ['--exit'] });
  for (const mode of ['blame', 'off']) {
    row(ALL, 'timerOfLastTest', [1, 0], [FAIL_ON], {
      variables: { EXPECT_LOGS_LATE: mode },
    });
  }
  row(ALL, 'chainedTimersOfLastTest', [1, 0], named);
  row(ALL, 'timerChainedDuringLastHook', [1, 0], named);
  row(ALL, 'harmlessTimerOfLastTest', [1, 0], [], { code: 0 });
  row(['Mocha', 'node:test', 'node file'], 'timerOfLastHook', [1, 0], [FAIL_ON, 'too late']);
  row([...ALL, 'node file'], 'errorInLastAfter', [1, 0], [FAIL_ON, 'in after']);
  row(['Vitest'], 'errorInLastAfter', [1, 0], [FAIL_ON], { flags: ['--sequence.hooks=list'] });
  row(['Vitest'], 'errorInCleanup', [1, 0], [FAIL_ON, 'in the clean-up']);
});

describe('a failure of no test', () => {
  const unmet = 'expected at least 1 info log, found none';
  row(ALL, 'unclosedSandbox', [1, 0], ['This sandbox was never closed']);
  row(ALL, 'closedSandbox', [1, 0], [], { code: 0 });
  row([...ALL, 'node file'], 'checkInAfterEach', [1, 0], ['after the test "passes: only"', unmet]);
  row(['node:test', 'node file'], 'afterTopLevelAwait', [2, 0], ['"passes: second"', unmet]);
  row(['Mocha', 'Jest', IN_PROCESS], 'failingBefore', [0, 0], ['Logs:', 'the reason']);
  if (nodeMajor >= 22) {
    const flag = nodeMajor > 22 ? '--test-isolation=none' : '--experimental-test-isolation=none';
    row(['node:test'], 'checkInAfterEach', [1, 0], [unmet], { flags: [flag] });
  }
});

describe('a test that ends after its function', () => {
  const forbidden = ['expected no logs, found 1'];
  row(ALL, 'logAfterDone', [1, 3], forbidden);
  if (nodeMajor >= 22) row(['node:test'], 'waitingPlan', [1, 1], forbidden);
  if (nodeMajor >= 24) row(['node:test'], 'unawaitedSubtest', [1, 1], forbidden);
});

describe('a source that a fixture opens', () => {
  const inTeardown = (scope, code = 1) =>
    row(['Vitest'], 'fixtureTeardown', [1, 0], [FAIL_ON, 'in teardown'], {
      code,
      variables: { SCOPE: scope },
    });
  inTeardown('test');
  if (vitestFrom(3, 2)) {
    row(['Vitest'], 'longFixtures', [2, 2], [FAIL_ON]);
    inTeardown('file');
    // Some versions give their verdict before a worker's teardown, so we can only print it.
    inTeardown('worker', 'either');
  }
  if (vitestFrom(4, 1)) row(['Vitest'], 'aroundEach', [3, 0], [], { code: 0 });
});

describe('a second copy of the library', () => {
  before(() => {
    const project = scenarioProject();
    copyPackage(project, 'same-version');
    copyPackage(project, 'other-version');
    const path = join(project, 'node_modules/other-version/package.json');
    writeFileSync(
      path,
      JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), version: '9.0.0' }),
    );
  });
  row(['Jest'], 'resetModules', [1, 1], [FAIL_ON]);
  row(FOUR_RUNNERS, 'secondInstall', [1, 2], [FAIL_ON, 'expect-logs 9.0.0', 'Install one version']);
});

describe('a usage error in a test that is to fail', () => {
  const says = ['.never was read but never called', "No source knows the level 'eror'"];
  row(['Vitest', 'Jest'], 'expectedFailures', [2, 4], says);
  if (nodeMajor >= 24) row(['node:test'], 'expectedFailuresInNode', [2, 4], says);
});
