import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newFolder } from '../support/folders';
import { run } from '../support/project';
import { FOUR_RUNNERS, runScenario, scenarioProject } from '../support/scenarios';

describe('watchOutput()', () => {
  for (const runner of [...FOUR_RUNNERS, 'node file', 'Mocha --parallel']) {
    it(`sees each way to write under ${runner}, and holds it back`, async () => {
      const { stdout, stderr } = await runScenario(runner, 'output:ways', { counts: [6, 1] });
      expect(stdout + stderr).not.to.match(/^(console 1|writeSync|appendFileSync|bound)$/m);
    });
  }

  for (const command of [
    'mocha -r expect-logs/mocha -R spec in-mocha.cjs',
    'mocha -r expect-logs/mocha -R tap in-mocha.cjs',
    'node --test --test-reporter=spec in-node.mjs',
    'node --test-reporter=spec in-node.mjs',
    'node --test-reporter=tap in-node.mjs',
    'vitest run --reporter=verbose',
    'vitest run --reporter=verbose --pool=threads',
    'jest --verbose',
    'jest --verbose --silent',
  ]) {
    it(`leaves the report and our own lines alone: ${command}`, async () => {
      const SEEN = join(newFolder(), 'seen.json');
      const folder = join(scenarioProject(), 'scenarios');
      const variables = { SCENARIO: 'output:reporter', SEEN };
      const { code, output } = await run(folder, command.split(' '), variables);
      expect(code, output).to.equal(0);
      expect(JSON.parse(readFileSync(SEEN, 'utf8'))).to.deep.equal(
        Array(3).fill('from the program'),
      );
      expect(output).to.include('the first test').and.include('the second test');
      expect(output.match(/^.*from the program/gm)).to.have.length(3);
    });
  }
});
