import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, run } from '../support/project';

const NOTICE = 'call useLogSandbox({ failOn })';

/** A report also lists records that broke nothing, so this follows the number of the one that did. */
const UNEXPECTED = /unexpected +(#\d+)[^]*?\1 (?:WARN|ERROR) +(\w+-\d)/g;

const SET_UP = `const { configureLogs, spyLogger } = require('expect-logs');
  globalThis.logger ??= spyLogger();
  configureLogs({ failOn: 'warn' });`;

// A message that starts with "loud" must be reported, and one with "quiet" must not.
const SUITES = `const warn = (name) => () => void logger.warn(name);
  describe('first', () => { after(warn('loud-1')); it('a', warn('loud-2')); });
  describe('relaxed', () => {
    before(warn('quiet-1'));
    useLogSandbox({ failOn: 'error' });
    after(warn('quiet-2'));
    it('b', warn('quiet-3'));
    describe('nested', () => {
      useLogSandbox({ allow: 'quiet-4' });
      it('c', () => { logger.error('quiet-4'); logger.warn('quiet-5'); });
      it('d', () => void logger.error('loud-3'));
    });
  });
  describe('last', () => { before(warn('loud-4')); it('e', warn('loud-5')); });
  describe('pair', () => {
    before(() => configureLogs({ failOn: false }));
    after(() => configureLogs({ failOn: 'warn' }));
    it('f', () => assert.throws(() => useLogSandbox({}), /belongs in the body/));
  });`;

const WHOLE_FILE = `logger.warn('quiet-6');
  configureLogs({ failOn: 'error' });
  configureLogs({ failOn: 'warn' });
  useLogSandbox({ failOn: false });
  after(() => void logger.warn('quiet-7'));
  describe('any', () => { it('g', () => void logger.warn('quiet-8')); });`;

const MISTAKE = `describe('one', () => { configureLogs({ failOn: false }); it('h', () => {}); });`;

const RUNNERS = {
  jest: {
    head: `const { configureLogs } = require('expect-logs'); const assert = require('node:assert');
      jest.resetModules();
      const { useLogSandbox } = require('expect-logs/jest');
      const before = beforeAll, after = afterAll;`,
    extension: 'cjs',
    command: (files) => ['jest', '-i', '--config=suite.jest.json', ...files],
  },
  vitest: {
    head: `import { configureLogs } from 'expect-logs'; import assert from 'node:assert';
      import { useLogSandbox } from 'expect-logs/vitest';
      import { describe, it, beforeAll as before, afterAll as after } from 'vitest';`,
    extension: 'mjs',
    command: (files) => ['vitest', 'run', '--config=suite.vitest.mjs', ...files],
  },
  'node:test': {
    head: `import { configureLogs } from 'expect-logs'; import assert from 'node:assert';
      import { useLogSandbox } from 'expect-logs/node-test';
      import { describe, it, before, after } from 'node:test';`,
    extension: 'mjs',
    command: (files) => ['node', '--require=./strict-logger.cjs', '--test', ...files],
  },
};

describe('options for one describe', () => {
  let project;
  const write = (name, text) => writeFileSync(join(project, name), text);

  before(() => {
    project = newProject();
    write('strict-logger.cjs', SET_UP);
    const setUp = (runner) => [`expect-logs/${runner}`, './strict-logger.cjs'];
    const jest = { transform: {}, testRegex: 'suite.cjs$', setupFilesAfterEnv: setUp('jest') };
    write('suite.jest.json', JSON.stringify(jest));
    const test = {
      include: ['*.suite.mjs'],
      setupFiles: setUp('vitest'),
      isolate: false,
      fileParallelism: false,
    };
    write('suite.vitest.mjs', `export default ${JSON.stringify({ test })};`);
  });

  for (const [name, { head, extension, command }] of Object.entries(RUNNERS)) {
    const runFiles = (bodies) => {
      const files = bodies.map((body, index) => {
        write(`${index}.suite.${extension}`, `${head}\n${body}`);
        return `${index}.suite.${extension}`;
      });
      return run(project, command(files));
    };

    it(`cover its tests and hooks, and nothing else, under ${name}`, async () => {
      const { code, output } = await runFiles([SUITES, WHOLE_FILE]);
      const reported = [...output.matchAll(UNEXPECTED)].map((it) => it[2]);
      expect([...new Set(reported)].sort(), output).to.deep.equal(
        [1, 2, 3, 4, 5].map((number) => `loud-${number}`),
      );
      expect(output).not.to.include(NOTICE).and.not.to.include('Missing expected exception');
      expect(code).to.equal(1);
    });

    it(`are named in a notice if a describe relaxes the default, under ${name}`, async () => {
      const { code, output } = await runFiles([MISTAKE]);
      expect(output).to.include(NOTICE);
      expect(code, output).to.equal(0);
    });
  }
});
