import { expect } from '../support/checks';
import { NoisySuite } from '../support/noisy-suite';

// What a baseline needs from each version of a runner. Its rules are tested in test/baseline.

describe('the runner names the file and the tests for a baseline', () => {
  for (const name of ['mocha', 'jest', 'vitest', 'node:test']) {
    it(`under ${name}`, async () => {
      const suite = new NoisySuite(name);
      const entry = (message) => [{ level: 'warn', message }];
      const tests = { gone: entry('g'), skipped: entry('s') };
      suite.write(suite.baselineOf('a'), JSON.stringify({ version: 1, tests }));
      suite.setFiles({
        a: `it.skip('skipped', warns());
          describe('d', () => { before(warns('h')); it('t', warns('a')); it('t', warns('b')); });`,
      });
      await suite.passes({ update: 'all' });
      const title = `d${suite.runner.separator}t`;
      const listed = { outside: ['h'], [title]: ['a'], [`${title} (2)`]: ['b'], skipped: ['s'] };
      expect(suite.listed('a')).to.deep.equal(listed);
    });
  }
});
