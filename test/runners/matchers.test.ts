import { expect } from '../support/checks';
import { run } from '../support/project';
import { runScenario, scenarioProject } from '../support/scenarios';

for (const runner of ['Jest', 'Vitest']) {
  describe(`the expect of ${runner}`, () => {
    it('has toHaveLogged and toLog', async () => {
      const { textOf } = await runScenario(runner, 'matchers:words', { counts: [2, 6] });
      expect(textOf('fails: toHaveLogged')).to.match(
        /#1 is the nearest, but says 'saved'[^]*matchers\.cjs/,
      );
      expect(textOf('fails: not.toHaveLogged')).to.include(
        'expected no logs with fields { token: Any<String> }',
      );
      expect(textOf('fails: toLog')).to.include('but outside the block');
      expect(textOf('fails: async not.toLog')).to.include('expected no logs, found 1');
      expect(textOf('fails: a bare level')).to.include('could be a level or a message');
      expect(textOf('fails: no spied logger')).to.include('This logger is not spied');
    });

    it('lends its matchers to every check', async () => {
      const { textOf } = await runScenario(runner, 'matchers:asymmetric', { counts: [1, 2] });
      expect(textOf('fails: described')).to.include("ObjectContaining { token: 'b' }");
    });

    it('counts each check as an assertion', () =>
      runScenario(runner, 'matchers:counting', { counts: [2, 2] }));
  });
}

it("Vitest's requireAssertions is met by a check", () =>
  runScenario('Vitest', 'matchers:required', {
    counts: [2, 1],
    flags: ['--expect.requireAssertions'],
  }));

for (const file of ['jest.ts', 'vitest.mts']) {
  it(`the matchers have types in ${file}`, async () => {
    const flags = [
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--types',
      'node',
    ];
    const { code, output } = await run(scenarioProject(), [
      'node',
      require.resolve('typescript/bin/tsc'),
      ...flags,
      `matcher-types/${file}`,
    ]);
    expect(code, output).to.equal(0);
  });
}
