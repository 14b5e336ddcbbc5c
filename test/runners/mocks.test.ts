import { expect } from '../support/checks';
import { FOUR_RUNNERS, IN_PROCESS, runScenario } from '../support/scenarios';

for (const runner of [...FOUR_RUNNERS, IN_PROCESS]) {
  describe(`the mocks of ${runner}`, () => {
    it('behave as with no spy, in any order', () =>
      runScenario(runner, 'mocks:property', { counts: [1, 0] }));

    it('work over a suite-wide spy, and never blind a check', async () => {
      const { textOf, output } = await runScenario(runner, 'mocks:overSuiteWideSpy', {
        counts: [4, 3],
      });
      expect(textOf('fails: called through')).to.include("failOn is 'warn'");
      expect(textOf('fails: swallowed and forbidden')).to.include(
        'no logs at error or above, found 1',
      );
      expect(output).not.to.match(/^(lost|unmocked)$/m);
    });

    it('or a function assigned by hand leave failOn content, but no check blind', async () => {
      const { report } = await runScenario(runner, 'mocks:assignedByHand', { counts: [1, 1] });
      expect(report).to.include('no logs at error or above, found 1');
    });

    if (runner !== 'Jest' && runner !== 'Vitest') return;
    it('keep working on a logger that is made of them', () =>
      runScenario(runner, 'mocks:bagOfMocks', { counts: [2, 1] }));
    it("see each call on NestJS's prototype", () =>
      runScenario(runner, 'mocks:nestPrototype', { counts: [3, 0] }));
  });
}

describe('under Jest,', () => {
  it('an automatic module mock can be spied on', () =>
    runScenario('Jest', 'mocks:moduleMock', { counts: [1, 0] }));

  it('a spied console prints as one that is not', async () => {
    const { report } = await runScenario('Jest', 'mocks:jestConsole', { counts: [3, 0] });
    const [bare, ...spied] = report.match(/console\.error\n[^]*?at print .*\n.*\n/g);
    expect(bare).to.match(/> +\d+ \| +const print/);
    expect(spied).to.deep.equal([bare, bare]);
  });
});

describe('failOn in a run with no source', () => {
  for (const runner of ['Mocha', 'node file', IN_PROCESS]) {
    it(`gets one notice under ${runner}`, async () => {
      const notices = async (variables) =>
        (await runScenario(runner, 'mocks:noSource', { counts: [2, 0], variables })).stderr.match(
          /no logger was spied/g,
        );
      expect([await notices({}), await notices({ SPY: '1' })]).to.deep.equal([
        ['no logger was spied'],
        null,
      ]);
    });
  }
});

describe('a mock that is left on', () => {
  for (const runner of [...FOUR_RUNNERS, IN_PROCESS]) {
    it(`hides nothing from failOn outside its test or suite, under ${runner}`, () =>
      runScenario(runner, 'mocks:leftOn', { counts: runner === 'node:test' ? [5, 1] : [4, 2] }));
  }
});

describe('a mock that answers every property', () => {
  // The matrix does not install these tools, which each take only some versions of their runner.
  if (process.env.MATRIX_MODULES) return;
  it('is spied under Jest', () => runScenario('Jest', 'mocks:autoMocks', { counts: [3, 3] }));
  it('is spied under Vitest', () => runScenario('Vitest', 'mocks:autoMocks', { counts: [2, 2] }));
});
