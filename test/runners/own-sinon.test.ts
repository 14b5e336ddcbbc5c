import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, run, versionOf } from '../support/project';

const HEADS = {
  'required first': "const sinon = require('sinon'); const logs = require('expect-logs');",
  'required second': "const logs = require('expect-logs'); const sinon = require('sinon');",
  'required in the test': "const logs = require('expect-logs');",
  'imported first': "import sinon from 'sinon'; import * as logs from 'expect-logs';",
  'imported second': "import * as logs from 'expect-logs'; import sinon from 'sinon';",
  'imported in the test': "import * as logs from 'expect-logs';",
};

describe("the user's own Sinon", () => {
  let folder;
  before(() => {
    folder = join(newProject(), 'own-sinon');
    writeFileSync(join(folder, 'package.json'), '{}');
    writeFileSync(join(folder, 'vitest.config.mjs'), 'export default {}');
  });

  async function expectToPass(name, text, command, variables) {
    writeFileSync(join(folder, name), text);
    const { code, output } = await run(folder, [...command, name], variables);
    expect(code, output).to.equal(0);
    expect(output).not.to.match(/Warning: (?!VM Modules)/);
    return output;
  }

  function expectFound(how, command, variables) {
    const isModule = how.startsWith('imported');
    const load = isModule ? "(await import('sinon')).default" : "require('sinon')";
    const text = `${HEADS[how]}
      ${isModule ? "import check from './checks.cjs'" : "const check = require('./checks.cjs')"};
      const test = () => check(logs, async () => ${how.endsWith('test') ? load : 'sinon.default ?? sinon'});
      globalThis.it ? it('has it', test) : test();`;
    return expectToPass(isModule ? 'own.test.mjs' : 'own.test.js', text, command, variables);
  }

  for (const how of Object.keys(HEADS)) {
    it(`is found when ${how}`, () => expectFound(how, ['node']));
  }

  const mocha = ['mocha', '-r', 'expect-logs/mocha'];
  const jest = ['jest', '--config={"transform":{},"testRegex":"own.test"}'];
  const setUpJest = [...jest, '--setupFilesAfterEnv=expect-logs/jest', '--resetModules'];
  const vitest = ['vitest', 'run', '--globals'];
  for (const [how, ...command] of [
    ['required second', ...mocha],
    ['imported second', ...mocha],
    ['required in the test', ...jest],
    ['required second', ...setUpJest],
    ['imported in the test', ...vitest],
    ['imported second', ...vitest, '--pool=vmThreads'],
  ]) {
    it(`is found when ${how}, under ${command.join(' ')}`, () => expectFound(how, command));
  }

  it("is found when imported, under Jest's ES modules", () =>
    expectFound('imported second', jest, { NODE_OPTIONS: '--experimental-vm-modules' }));

  it("is found under Jest's jsdom, which gives an ES module to require", function () {
    if (versionOf('node')[0] < 24) this.skip();
    const variables = { NODE_OPTIONS: '--experimental-vm-modules' };
    return expectFound('required second', [...jest, '--env=jsdom'], variables);
  });

  it('gives a spied method the history and behaviour of its own stubs', async () => {
    const { code, output } = await run(folder, ['node', '-e', "require('./history.cjs')()"]);
    expect(code, output).to.equal(0);
  });

  const logOnce = "const logger = logs.spyLogger(); logger.info('a'); logs.assertLogged(logger);";

  it('is not required until a stub is read', () =>
    expectToPass(
      'lazy.cjs',
      `${HEADS['required in the test']} ${logOnce}
      const assert = require('assert');
      assert(!(require.resolve('sinon') in require.cache));
      assert(logger.info.calledWith(require('sinon').match('a')));`,
      ['node'],
    ));

  it('is looked for with no exception that a debugger would pause on', () =>
    expectToPass(
      'pauses.mjs',
      `import { createRequire } from 'node:module';
      import assert from 'node:assert';
      import { Session } from 'node:inspector';
      import { setImmediate } from 'node:timers/promises';
      const logs = createRequire(import.meta.url)('expect-logs');
      let pauses = 0;
      const session = new Session().on('Debugger.paused', () => pauses++);
      session.connect();
      session.post('Debugger.enable');
      session.post('Debugger.setPauseOnExceptions', { state: 'all' });
      const logger = logs.spyLogger();
      for (let count = 0; count < 20; count++) await setImmediate(logger.info('a'));
      assert.equal(pauses, 0);`,
      ['node'],
    ));
});
