import fc from 'fast-check';
import { NoisySuite } from '../support/noisy-suite';

const KINDS = ['took N ms', 'user N is gone', 'act is missing', 'port N is taken', 'old API'];

/** A file is a list of tests, and a test is a list of kinds. Some test logs something. */
const files = fc
  .array(fc.array(fc.subarray(KINDS), { minLength: 2, maxLength: 5 }), {
    minLength: 1,
    maxLength: 3,
  })
  .filter(([[first]]) => first.length > 0);

/** Each N is another number in each run. */
const testOf = (title, kinds) =>
  `it('${title}', warns(...${JSON.stringify(kinds)}.map((it) => it.replace('N', Math.random()))));`;

const sourcesOf = (suite, titleOf, arrange = (tests) => tests) =>
  Object.fromEntries(
    suite.map((tests, file) => [
      `file${file}`,
      arrange(tests.map((kinds, index) => testOf(titleOf(index), kinds))).join('\n'),
    ]),
  );

describe('a random suite with a baseline', () => {
  it('stays green when reordered, filtered and renamed, and fails on any more noise', async () => {
    const project = new NoisySuite('mocha');
    const property = fc.asyncProperty(
      files,
      fc.nat(),
      fc.boolean(),
      async (suite, seed, isFirst) => {
        await project.record(sourcesOf(suite, (index) => `test ${index}`));

        const shuffled = (tests) =>
          fc.sample(fc.shuffledSubarray(tests, { minLength: tests.length }), {
            seed,
            numRuns: 1,
          })[0];
        // Some tests take each other's titles, and some get new ones.
        const changed = sourcesOf(suite, (index) => `test ${(index + seed) % 7}`, shuffled);
        project.setFiles(changed);
        await project.passes({ files: Object.keys(changed).reverse() });
        await project.passes({ flags: [`--grep=test [${seed % 7}246]`] });

        for (const kind of ['a novel one', suite[0][0][0]]) {
          const parts = [testOf('one more', [kind]), changed.file0];
          project.setFiles({ ...changed, file0: (isFirst ? parts : parts.reverse()).join('\n') });
          await project.fails();
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
  });
});
