// Most mutants are covered by hundreds of tests, and running them all in order would take many hours.
// This runner tries the likeliest first, and leaves out some slow ones, which can only lower the score.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { strykerPlugins as mochaPlugins } from '@stryker-mutator/mocha-runner';

const [mocha] = mochaPlugins;

// Stryker starts new workers as it goes, so what they learn is kept in its working folder.
const DRY_RUN = 'dry-run.json';
const KILLERS = 'killers.jsonl';

/** How long the tests of the last stage may take in all, for one mutant. */
const BUDGET_MS = 8000;
const RECENT_KILLS = 150;
const NEARBY_MUTANTS = 25;
const FEW_TESTS = 25;

/** The tests that detected the last mutants of this source file. */
function recentKillers(file) {
  const kills = readFileSync(KILLERS, 'utf8').split('\n').slice(-RECENT_KILLS, -1).map(JSON.parse);
  return kills.filter((it) => it.file === file).map((it) => it.test);
}

/** The tests of nearby code that few tests reach. Stryker numbers mutants in the order of the source. */
function testsOfRareCode(id, coveredBy) {
  const nearby = Array.from({ length: 2 * NEARBY_MUTANTS }, (_, at) => id - NEARBY_MUTANTS + at);
  return nearby.flatMap((it) => (coveredBy[it]?.length <= FEW_TESTS ? coveredBy[it] : []));
}

/** The quickest tests, with a preference for those in the folder that is named as the source's. */
function withinBudget(candidates, file, tests) {
  const folderOf = (path) => basename(dirname(path));
  const costOf = (id) => tests[id].ms / (folderOf(tests[id].file) === folderOf(file) ? 10 : 1);
  let budget = BUDGET_MS;
  return candidates
    .sort((a, b) => costOf(a) - costOf(b))
    .filter((id) => (budget -= tests[id].ms) > 0);
}

function stagesOf({ activeMutant: { id, fileName }, testFilter }, { tests, coveredBy }) {
  const left = new Set(testFilter);
  const take = (ids) => ids.filter((it) => left.delete(it));
  return [
    take(recentKillers(fileName)),
    take(testsOfRareCode(Number(id), coveredBy)),
    withinBudget([...left], fileName, tests),
  ].filter((stage) => stage.length > 0);
}

function summaryOf({ tests = [], mutantCoverage }) {
  const coveredBy = {};
  for (const [test, mutants] of Object.entries(mutantCoverage?.perTest ?? {}))
    for (const mutant of Object.keys(mutants)) (coveredBy[mutant] ??= []).push(test);
  const entries = tests.map((it) => [it.id, { ms: it.timeSpentMs, file: it.fileName }]);
  return { tests: Object.fromEntries(entries), coveredBy };
}

function factory(injector) {
  const runner = mocha.factory(injector);
  let dryRun;
  return {
    capabilities: () => runner.capabilities(),
    init: () => runner.init(),
    dispose: () => runner.dispose(),
    async dryRun(options) {
      const result = await runner.dryRun(options);
      writeFileSync(DRY_RUN, JSON.stringify(summaryOf(result)));
      writeFileSync(KILLERS, '');
      return result;
    },
    async mutantRun(options) {
      dryRun ??= JSON.parse(readFileSync(DRY_RUN, 'utf8'));
      const file = options.activeMutant.fileName;
      let result = { status: 'survived', nrOfTests: 0 };
      for (const testFilter of stagesOf(options, dryRun)) {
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
