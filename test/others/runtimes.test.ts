import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { runInNewContext } from 'node:vm';
import { expect } from '../support/checks';
import { newOtherProject, OFFLINE, RUNTIMES } from '../support/others';
import { ROOT, run } from '../support/project';

for (const [name, command] of Object.entries(RUNTIMES)) {
  it(`each source works on ${name}, or is refused`, async () => {
    const cases = readFileSync(join(ROOT, 'test/fixtures/runtime-cases.mjs'), 'utf8');
    const project = newOtherProject({ 'cases.test.mjs': cases });
    const flags = ['--allow-write', '--allow-env', '--allow-sys', '--allow-run'];
    const { code, output } = await run(project, command('cases.test.mjs', ...flags), OFFLINE);
    expect(code, output).to.equal(0);
    expect(output).to.match(/\b21 pass/);
  });
}

it('a bundle for a browser fails with one sentence', () => {
  const project = newOtherProject({
    'app.mjs': "import { spyLogger } from 'expect-logs'; spyLogger();",
  });
  const options = { entryPoints: [join(project, 'app.mjs')], bundle: true, write: false };
  const [{ text }] = buildSync({ ...options, platform: 'browser', logLevel: 'silent' }).outputFiles;
  expect(() =>
    runInNewContext(`var self = this, window = this; ${text}`, {
      console,
      setInterval,
      clearInterval,
      performance,
      setTimeout,
      clearTimeout,
    }),
  ).to.throw('check a page from its test with watchPage()');
});
