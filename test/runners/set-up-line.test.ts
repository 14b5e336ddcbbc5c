import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, run } from '../support/project';

describe("Jest's set-up line", () => {
  async function expectToPass(...bodies) {
    const project = newProject();
    bodies.forEach((body, index) => writeFileSync(join(project, `${index}.set-up.js`), body));
    const config = {
      transform: {},
      testRegex: 'set-up.js$',
      setupFilesAfterEnv: ['expect-logs/jest'],
    };
    const { code, output } = await run(project, [
      'jest',
      '-i',
      `--config=${JSON.stringify(config)}`,
    ]);
    expect(code, output).to.equal(0);
    expect(output).to.include(`${bodies.length} passed, ${bodies.length} total`);
  }

  it('loads the rest of the library only in a file that uses it', () =>
    expectToPass(`it('loads', () => {
      const isLoaded = () => Object.keys(require.cache).some((it) => it.endsWith('parts/main.js'));
      expect(isLoaded()).toBe(false);
      expect(() => expect({}).toHaveLogged()).toThrow(/spyLogger/);
      expect(isLoaded()).toBe(true);
    });`));

  it('tracks late logs with one storage, however many files share the process', () => {
    const body = `const { AsyncLocalStorage } = require('node:async_hooks');
      const { prototype } = AsyncLocalStorage;
      const { run } = prototype;
      const used = (AsyncLocalStorage.used ??= new Set());
      prototype.run = function (store, ...rest) {
        if (store?.test?.title) used.add(this);
        return run.call(this, store, ...rest);
      };
      it('is tracked', () => expect(used.size).toBe(1));`;
    return expectToPass(body, body, body);
  });

  it('reads real files, though the file system is mocked before the rest is loaded', () =>
    expectToPass(`it('reads', () => {
      const { writeFileSync } = require('node:fs');
      jest.mock('node:fs');
      jest.resetModules();
      const { expectLogs, watchLogFile } = require('expect-logs');
      expectLogs(watchLogFile('mocked.log')).warn.with('low');
      writeFileSync('mocked.log', 'WARN low\\n');
    });`));
});
