import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, run } from '../support/project';

// It counts on its mock as @wordpress/jest-console does, which itself needs Jest 30.
const EARLIER = `const mock = (typeof vi === 'object' ? vi : jest).spyOn(console, 'log');
  beforeEach(() => { mock.mockClear(); mock.assertionsNumber = 0; });
  afterEach(() => { if (mock.assertionsNumber === 0) expect(mock.mock.calls).toEqual([]); });
  expect.extend({
    toHaveLogged({ log }) {
      log.assertionsNumber += 1;
      return { pass: log.mock.calls.length > 0, message: () => 'theirs' };
    },
    toLog: (subject) => ({ pass: subject === 'text', message: () => 'theirs' }),
  });`;

const TESTS = `const { spyLogger } = require('expect-logs');
  it('leaves them what we would refuse', () => {
    expect(() => expect(console).toHaveLogged()).toThrow('theirs');
    console.log('a');
    expect(console).toHaveLogged();
    expect('text').toLog();
    expect(() => expect('other').toLog()).toThrow('theirs');
  });
  it('leaves them their mock when we spy too', () => {
    spyLogger(console);
    console.warn('a');
    expect(console).not.toHaveLogged();
    console.log('a');
    expect(console).toHaveLogged();
  });
  it('keeps our own calls', () => {
    const logger = spyLogger();
    expect(() => logger.info('a')).toLog('a');
    expect(logger).toHaveLogged('a');
    expect(() => expect(logger).toHaveLogged('b')).toThrow(/expected/);
  });`;

describe("another package's matchers of the same names", () => {
  const setUp = (runner) => ['./earlier.js', `expect-logs/${runner}`];
  const jest = { transform: {}, testRegex: 'old.js$', setupFilesAfterEnv: setUp('jest') };
  const test = { globals: true, include: ['old.js'], setupFiles: setUp('vitest') };

  for (const command of [
    ['jest', '-i', `--config=${JSON.stringify(jest)}`],
    ['vitest', 'run', '--config=old.config.mjs'],
  ]) {
    it(`keep their calls under ${command[0]}`, async () => {
      const project = newProject();
      writeFileSync(join(project, 'earlier.js'), EARLIER);
      writeFileSync(join(project, 'old.js'), TESTS);
      writeFileSync(join(project, 'old.config.mjs'), `export default ${JSON.stringify({ test })};`);
      const { code, output } = await run(project, command);
      expect(code, output).to.equal(0);
      expect(output).to.include('3 passed');
    });
  }
});
