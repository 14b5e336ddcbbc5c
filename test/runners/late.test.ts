import { expect } from '../support/checks';
import { delayAfterBody, FOUR_RUNNERS, IN_PROCESS, runScenario } from '../support/scenarios';

const KINDS = ['timer', 'promise', 'emitter', 'server'];
const mark = (title) => `(late, from the test "${title}")`;

for (const runner of [...FOUR_RUNNERS, 'Mocha --parallel', IN_PROCESS]) {
  describe(`a late log under ${runner}`, () => {
    const late = (scenario, counts, mode = '', code = undefined) =>
      runScenario(runner, `late:${scenario}`, {
        counts,
        code,
        variables: { EXPECT_LOGS_LATE: mode },
      });

    it('names the earlier test in the failure that it causes, with no option set', async () => {
      const { textOf } = await late('breaksTheNextTest', [4, 4]);
      for (const kind of KINDS) {
        expect(textOf(`fails: after a ${kind}`)).to.include(mark(`passes: leaves a ${kind}`));
      }
    });

    it('prints one warning for a check that holds only thanks to it', async () => {
      const { stderr } = await late('satisfiesTheNextTest', [4, 0]);
      const warnings = stderr.match(/^expect-logs: .*/gm);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(
        /late\.cjs:\d+ in the test "passes: B" .* "passes: A".* late: 'blame'/,
      );
    });

    it("neither breaks nor satisfies another test with 'blame'", async () => {
      await late('breaksTheNextTest', [8, 0], 'blame');
      const { textOf } = await late('satisfiesTheNextTest', [3, 1], 'blame');
      expect(textOf('fails: B'))
        .to.include('#1 has this message, but late, from the test "passes: A"')
        .and.include(mark('passes: A'));
    });

    it("fails the run in the name of its own test with 'blame'", async () => {
      const { report } = await late('breaksItsOwnTest', [6, 0], 'blame', 1);
      expect([...new Set(report.match(/after the test "passes: .*/g))]).to.deep.equal([
        'after the test "passes: negative" had ended, expected no logs at error or above, found 1',
        'after the test "passes: bounded" had ended, expected 1 info log, found 2',
        `after the test "passes: strict" had ended, failOn is 'error', and no check matched 1 log`,
      ]);
    });

    it("is not told apart with 'off'", async () => {
      expect((await late('breaksTheNextTest', [4, 4], 'off')).report).not.to.include('late, from');
    });

    it('is none if a before hook started the work, or the running test emits', () =>
      late('sharedWork', [4, 0], 'blame'));

    it("comes from a test's hooks too", async () => {
      const { textOf } = await late('fromHooks', [1, 1]);
      for (const hook of ['set-up', 'teardown']) {
        expect(textOf('fails: B')).to.match(
          new RegExp(`${hook} .*late, from the test "hooked.*A"`),
        );
      }
    });

    it('comes from a test that timed out', async () => {
      expect((await late('timedOut', [0, 2])).textOf('fails: next')).to.include(
        mark('fails: slow'),
      );
    });

    it('comes from a fake timer that the test left', async () => {
      const text = (await late('fakeTimers', [1, 1])).textOf('fails: B');
      expect(text)
        .to.match(/left .*late, from the test "passes: A"/)
        .and.not.match(/shared .*\(late/);
    });

    // node:test has no retries.
    if (runner === 'node:test') return;
    it('comes from an earlier attempt', async () => {
      expect((await late('retried', [1, 0])).stderr).to.include(
        'late log from the test "passes: flaky"',
      );
    });
  });
}

describe('a late log from a call that was not awaited, through a spy that the test made,', () => {
  const namedIn = (report, pattern) =>
    [...new Set([...report.matchAll(pattern)].map((it) => it[1]))].sort();

  for (const runner of [...FOUR_RUNNERS, IN_PROCESS]) {
    const AFTER_BODY_MS = delayAfterBody(runner);

    it(`prints one warning under ${runner}`, async () => {
      const options = { counts: [5, 0], variables: { AFTER_BODY_MS } };
      const { report } = await runScenario(runner, 'late:notAwaited', options);
      expect(report.match(/its work made a late log, 'cannot save', which breaks/g)).to.have.length(
        2,
      );
    });

    it(`fails the run with blame under ${runner}`, async () => {
      const options = {
        counts: [5, 0],
        code: 1,
        variables: { EXPECT_LOGS_LATE: 'blame', AFTER_BODY_MS },
      };
      const { report } = await runScenario(runner, 'late:notAwaited', options);
      expect(namedIn(report, /after the test "passes: (.*?)" had ended/g)).to.deep.equal([
        'a real logger',
        'straight after the body',
        'the silent logger',
      ]);
    });
  }
});
