// Most mutants are covered by hundreds of tests, and running them all in order would take many hours.
// This runner tries the likeliest first, and leaves out some slow ones, which can only lower the score.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { strykerPlugins as mochaPlugins } from '@stryker-mutator/mocha-runner';

const [mocha] = mochaPlugins;

// Stryker starts new workers as it goes, so what they learn is kept in its working folder.
const TIMES = 'test-times.json';
const KILLERS = 'killers.jsonl';

const QUICK_MS = 5;
/** How long the tests may take in all, for one mutant. The quickest are chosen. */
const BUDGET_MS = 3500;
const RECENT_KILLS = 150;

/** The tests that detected the last mutants of this source file. */
function recentKillers(file) {
  const kills = readFileSync(KILLERS, 'utf8').split('\n').slice(-RECENT_KILLS, -1).map(JSON.parse);
  return new Set(kills.filter((it) => it.file === file).map((it) => it.test));
}

function stagesOf(tests, file, times) {
  const killers = recentKillers(file);
  const others = tests.filter((it) => !killers.has(it)).sort((a, b) => times[a] - times[b]);
  let budget = BUDGET_MS;
  const chosen = others.filter((it) => (budget -= times[it]) > 0);
  return [
    tests.filter((it) => killers.has(it)),
    chosen.filter((it) => times[it] <= QUICK_MS),
    chosen.filter((it) => times[it] > QUICK_MS),
  ].filter((stage) => stage.length > 0);
}

function factory(injector) {
  const runner = mocha.factory(injector);
  let times;
  return {
    capabilities: () => runner.capabilities(),
    init: () => runner.init(),
    dispose: () => runner.dispose(),
    async dryRun(options) {
      const result = await runner.dryRun(options);
      const entries = result.tests?.map((it) => [it.id, it.timeSpentMs]) ?? [];
      writeFileSync(TIMES, JSON.stringify(Object.fromEntries(entries)));
      writeFileSync(KILLERS, '');
      return result;
    },
    async mutantRun(options) {
      times ??= JSON.parse(readFileSync(TIMES, 'utf8'));
      const file = options.activeMutant.fileName;
      let result = { status: 'survived', nrOfTests: 0 };
      for (const testFilter of stagesOf(options.testFilter, file, times)) {
        result = await runner.mutantRun({ ...options, testFilter });
        if (result.status !== 'survived') break;
      }
      const [test] = result.killedBy ?? [];
      if (test) appendFileSync(KILLERS, `${JSON.stringify({ file, test })}\n`);
      return result;
    },
  };
}
factory.inject = mocha.factory.inject;

export const strykerPlugins = [{ ...mocha, name: 'mocha-in-stages', factory }];
