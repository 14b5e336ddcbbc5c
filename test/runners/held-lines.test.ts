import { expect } from '../support/checks';
import { newFolder } from '../support/folders';
import { FOUR_RUNNERS, runScenario } from '../support/scenarios';

describe('a line on its way to a file or stream', () => {
  for (const runner of FOUR_RUNNERS) {
    it(`stops a negative check under ${runner}`, async () => {
      const options = { counts: [5, 6], variables: { FOLDER: newFolder() } };
      const { tests } = await runScenario(runner, 'held-lines:writers', options);
      for (const { text } of tests.filter(({ title }) => title.startsWith('fails: ')))
        expect(text).to.match(
          /ERROR +lost|The error log 'lost' was given to a writer that buffers/,
        );
    });
  }
});
