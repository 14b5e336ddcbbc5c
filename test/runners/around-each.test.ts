import { expect } from '../support/checks';
import { versionOf } from '../support/project';
import { runScenario } from '../support/scenarios';

const [major, minor] = versionOf('vitest');
const hasAroundEach = major > 4 || (major === 4 && minor >= 1);

(hasAroundEach ? describe : describe.skip)("each attempt at a test in Vitest's aroundEach", () => {
  it('has spies of its own, which last until the hook ends', () =>
    runScenario('Vitest', 'around-each:spies', { counts: [6, 0] }));

  it('has checks of its own', async () => {
    const { report } = await runScenario('Vitest', 'around-each:checks', { counts: [2, 1] });
    expect(report).to.include('expected no error logs, found 1');
    expect(report).not.to.include('LogUsageError');
  });

  it('has its checks after runTest settled', async () => {
    const options = { counts: [1, 0], code: 1 };
    const { report } = await runScenario('Vitest', 'around-each:checkAfterRunTest', options);
    expect(report).to.include('after the test "passes: repeated"');
    expect(report).to.include('the second time');
    expect(report).not.to.include('LogUsageError');
  });
});
