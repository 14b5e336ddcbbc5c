import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '../support/checks';
import { newProject, run } from '../support/project';

describe("the names of a user's files and functions", () => {
  async function runFile(name, code) {
    const path = join(newProject(), name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `const logs = require('expect-logs'); ${code}`);
    const result = await run(dirname(path), ['node', path]);
    expect(result.code, result.output).to.equal(0);
    return result.stdout;
  }

  it('do not make a folder called ava pass for that runner', async () => {
    const code = `try {
      logs.withLogSandbox(() => { logs.spyLogger().warn('disk full'); throw new Error('own'); });
    } catch (error) { console.log(error.stack); }`;
    expect(await runFile('ava/spec.js', code)).to.include('disk full');
  });

  it("do not make a listener called onWarning pass for Node's printer", async () => {
    const code = `process.on('warning', function onWarning({ message }) { console.log(message); });
      logs.watchWarnings();
      process.emitWarning('old');`;
    expect(await runFile('spec.js', code)).to.equal('old\n');
  });

  it("do not make a class called NullConsole pass for Jest's", async () => {
    const code = `globalThis.console = new (class NullConsole { log() {} })();
      const output = logs.watchOutput();
      console.log('dropped');
      logs.assertNothingLogged(output);
      process.stdout.write('done');`;
    expect(await runFile('spec.js', code)).to.equal('done');
  });
});
