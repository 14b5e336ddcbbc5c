import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, run } from '../support/project';

describe("Jest's set-up line", () => {
  const expectToPass = (...bodies) =>
    expectToPassWith({ setupFilesAfterEnv: ['expect-logs/jest'] }, ...bodies);

  async function expectToPassWith(options, ...bodies) {
    const project = newProject();
    bodies.forEach((body, index) => writeFileSync(join(project, `${index}.set-up.js`), body));
    const config = { transform: {}, testRegex: 'set-up.js$', ...options };
    const { code, output } = await run(project, [
      'jest',
      '-i',
      `--config=${JSON.stringify(config)}`,
    ]);
    expect(code, output).to.equal(0);
    expect(output).to.include(`${bodies.length} passed, ${bodies.length} total`);
  }

  it('gives each file a state and classes of its own, from code that is compiled once', () => {
    const body = `const { allLogs, LogUsageError, spyLogger } = require('expect-logs');
      const logger = spyLogger();
      it('is alone', () => {
        expect(Object.keys(require.cache).filter((it) => it.includes('library.js'))).toEqual([]);
        expect(new LogUsageError('a')).toBeInstanceOf(TypeError);
        expect(() => require('expect-logs').logsOf(require('node:os').earlierLogger ?? {})).toThrow(/not spied/);
        require('node:os').earlierLogger = logger;
        logger.info('a');
        expect(allLogs().records).toMatchObject([{ callSite: { file: __filename, line: 8 } }]);
      });`;
    return expectToPass(body, body);
  });

  it("leaves nothing on the process that would keep the first file's context alive", () =>
    expectToPass(`it('leaves nothing', () => {
      const real = require('node:vm').runInThisContext('process');
      const ours = Object.getOwnPropertySymbols(real).filter((it) => /^expect-logs/.test(it.description));
      expect(ours.map((key) => real[key] instanceof Object)).toEqual([false, false]);
    });`));

  it('keeps the library and its Sinon real under automock', () =>
    expectToPassWith(
      { setupFilesAfterEnv: ['expect-logs/jest'], automock: true },
      "it('does not use it', () => {});",
      `const { expectLogs, spyLogger } = require('expect-logs');
      it('passes', () => {
        const logger = spyLogger();
        logger.info('a');
        expectLogs(logger).once();
        expect(logger.info.callCount).toBe(1);
      });`,
      `const { expectLogs, spyLogger } = require('expect-logs');
      const logger = spyLogger();
      it.failing('fails', () => void expectLogs(logger).once());`,
    ));

  for (const [how, fake] of [
    ['gives other text', "() => 'text'"],
    ['throws', '() => { throw new Error(); }'],
  ]) {
    it(`leaves the loading to Jest if readFileSync is stubbed first, and ${how}`, () =>
      expectToPassWith(
        {},
        `const stub = jest.spyOn(require('node:fs'), 'readFileSync').mockImplementation(${fake});
        require('expect-logs/jest');
        stub.mockRestore();
        const { expectLogs, spyLogger } = require('expect-logs');
        it.failing('is checked', () => void expectLogs(spyLogger()).once());`,
      ));
  }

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
