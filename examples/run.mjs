// Runs every example that needs no browser. The last one is meant to fail.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const tool = (name, script) =>
  createRequire(import.meta.url)
    .resolve(`${name}/package.json`)
    .replace(/package\.json$/, script);
const mocha = tool('mocha', 'bin/mocha.js');

for (const [title, args, failures = 0] of [
  ['Mocha', [mocha, '{image-converter,fastify,nest,server,redaction,cli}/*.test.ts']],
  ['Strict mode', [mocha, '--config', 'strict/.mocharc.cjs', 'strict/*.test.ts']],
  ['A baseline', [mocha, '--config', 'baseline/.mocharc.cjs', 'baseline/*.test.mjs']],
  ['node:test', ['--test', '--test-reporter=spec', 'runners/node.test.mjs']],
  ['Vitest', [tool('vitest', 'vitest.mjs'), 'run', '--root', 'runners']],
  [
    'The console, with old and new tests',
    [tool('vitest', 'vitest.mjs'), 'run', '--root', 'console'],
  ],
  ['Jest', [tool('jest', 'bin/jest.js'), '--config', 'runners/jest.config.cjs']],
  ['A failure, on purpose', [mocha, 'image-converter/failing.ts'], 1],
]) {
  console.log(`\n=== ${title}`);
  const { status } = spawnSync(process.execPath, args, {
    cwd: import.meta.dirname,
    // Jest reports on stderr.
    stdio: [0, 1, 1],
  });
  if (status !== failures) process.exitCode = 1;
}
