import { runScenario } from '../support/scenarios';

describe('a fake clock that is on before the library loads', () => {
  const expectRealClocks = (runner, flags, variables = {}) =>
    runScenario(runner, 'fake-clocks:realClocks', { counts: [4, 1], flags, variables });

  const jestFlags = (options) => [
    `--config=${JSON.stringify({
      setupFilesAfterEnv: ['expect-logs/jest'],
      testMatch: ['**/in-jest.js'],
      transform: {},
      ...options,
    })}`,
  ];
  // Jest 28 cannot fake `performance` on Node 20.
  const modern = { enableGlobally: true, now: 0, doNotFake: ['performance'] };
  const legacy = { enableGlobally: true, legacyFakeTimers: true };
  const setupFiles = ['./sinon-clock.cjs'];
  // With a browser's conditions, Jest would `require` Sinon's ES module.
  const jsdom = {
    testEnvironment: 'jsdom',
    testEnvironmentOptions: { customExportConditions: ['node'] },
  };

  for (const [clock, options] of Object.entries({
    'modern fake timers': { fakeTimers: modern },
    'modern fake timers, in jsdom': { fakeTimers: modern, ...jsdom },
    'legacy fake timers': { fakeTimers: legacy },
    "Sinon's clock": { setupFiles },
    "Sinon's clock, in jsdom": { setupFiles, ...jsdom },
  })) {
    it(`is not ours under Jest with ${clock}`, () => expectRealClocks('Jest', jestFlags(options)));
  }

  it("is not ours under Mocha with Sinon's clock", () =>
    expectRealClocks('Mocha', ['--require=./sinon-clock.cjs']));

  for (const [file, pool] of [
    ['sinon-clock.cjs', 'threads'],
    ['vitest-clock.mjs', 'forks'],
    ['vitest-clock.mjs', 'vmThreads'],
    ['vitest-date.mjs', 'forks'],
  ]) {
    it(`is not ours under Vitest's ${pool} with ${file}`, () =>
      expectRealClocks('Vitest', ['--config=fake-clock.config.mjs', `--pool=${pool}`], {
        CLOCK_FILE: file,
      }));
  }
});
