import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/checks';
import { newFolder } from '../support/folders';
import { ROOT, run } from '../support/project';

/** Runs a file in a process of its own, since these tools change the cache of `require`. */
async function outputOf(body) {
  const folder = newFolder();
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'app.js'), "exports.logger = require('pino')({ level: 'silent' });");
  writeFileSync(
    join(folder, 'spec.js'),
    `const { spyEveryLogger, withLogSandbox } = require(${JSON.stringify(ROOT)});
    const pino = require('pino');
    const td = require('testdouble');
    const forgetPino = () => {
      for (const path of Object.keys(require.cache))
        if (/node_modules.pino\\b/.test(path)) delete require.cache[path];
    };
    withLogSandbox(() => { ${body} });`,
  );
  return (await run(folder, ['node', 'spec.js'])).output.trim();
}

describe('while spyEveryLogger is open', () => {
  it('testdouble replaces pino, and the spy does not call the fake', async () => {
    const output = await outputOf(`
      spyEveryLogger(pino);
      const fake = td.replace('pino');
      console.log(fake === require('pino'));
      td.verify(fake(), { times: 0, ignoreExtraArgs: true });`);
    expect(output).to.equal('true');
  });

  it('testdouble loads a module anew for the file that replaced its dependency', async () => {
    const output = await outputOf(`
      require('./app');
      spyEveryLogger(pino);
      td.replace('pino', () => 'fake');
      console.log(require('./app').logger);`);
    expect(output).to.equal('fake');
  });

  it('the real module is seen again once testdouble is reset', async () => {
    const output = await outputOf(`
      const logs = spyEveryLogger(pino);
      td.replace('pino', () => ({ warn() {} }));
      require('./app').logger.warn('to the fake');
      td.reset();
      require('./app').logger.warn('real');
      console.log(logs.messages.join());`);
    expect(output).to.equal('real');
  });

  it('a fake in the cache of require is left alone', async () => {
    const output = await outputOf(`
      const fake = Object.assign(td.func(), { destination() {}, multistream() {} });
      require.cache[require.resolve('pino')].exports = fake;
      spyEveryLogger(pino);
      console.log(require('pino') === fake, td.explain(fake).callCount);`);
    expect(output).to.equal('true 0');
  });

  for (const [when, steps] of Object.entries({
    'before the spy': "forgetPino(); require('pino'); const logs = spyEveryLogger(pino);",
    'by its path':
      "const logs = spyEveryLogger(pino); forgetPino(); require(require.resolve('pino'));",
  })) {
    it(`a copy is seen that was loaded ${when}`, async () => {
      const output = await outputOf(`${steps}
        require('./app').logger.warn('copy');
        console.log(logs.messages.join());`);
      expect(output).to.equal('copy');
    });
  }
});
