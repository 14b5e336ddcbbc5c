import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inTurns, ratioRow } from './measure.mjs';

const ROOT = join(import.meta.dirname, '..');
const SMALL_TEST = `for (const n of [1, 2, 3]) it('doubles ' + n, () => expect(n + n).toBe(2 * n));`;

/** Gives `use` a user's project, with the package installed in it and the runners above it. */
async function inProject(files, use) {
  const above = mkdtempSync(join(tmpdir(), 'expect-logs-bench-'));
  const project = join(above, 'project');
  try {
    symlinkSync(join(ROOT, 'node_modules'), join(above, 'node_modules'), 'junction');
    mkdirSync(project);
    for (const part of ['dist', 'package.json'])
      cpSync(join(ROOT, part), join(project, 'node_modules/expect-logs', part), {
        recursive: true,
      });
    for (const [name, text] of Object.entries({ 'package.json': '{}', ...files }))
      writeFileSync(join(project, name), text);
    return await use(project);
  } finally {
    rmSync(above, { recursive: true });
  }
}

const timeOf = (cwd, script, args, variables) => () => {
  const env = { ...process.env, ...variables };
  const began = performance.now();
  execFileSync(process.execPath, [join(ROOT, 'node_modules', script), ...args], {
    cwd,
    env,
    stdio: 'pipe',
  });
  return performance.now() - began;
};

const RUNNERS = {
  Vitest: {
    script: 'vitest/vitest.mjs',
    args: ['run'],
    setUp: 'expect-logs/vitest',
    config: (setupFiles) =>
      `export default ${JSON.stringify({ test: { globals: true, setupFiles } })}`,
  },
  Jest: {
    script: 'jest/bin/jest.js',
    args: ['--runInBand'],
    setUp: 'expect-logs/jest',
    config: (setupFilesAfterEnv) => `export default ${JSON.stringify({ setupFilesAfterEnv })}`,
  },
};

const EMPTY_HOOKS = `for (const hook of [beforeAll, beforeEach, afterEach, afterAll]) hook(() => {});`;

export async function* setup() {
  const tests = Array.from({ length: 40 }, (_, index) => [`${index}.test.js`, SMALL_TEST]);
  for (const [name, { script, args, setUp, config }] of Object.entries(RUNNERS)) {
    const configs = {
      'ours.mjs': config([setUp]),
      'empty.mjs': config(['./hooks.js']),
      'none.mjs': config([]),
    };
    const files = { ...Object.fromEntries(tests), ...configs, 'hooks.js': EMPTY_HOOKS };
    const [ours, empty, none] = await inProject(files, (project) =>
      inTurns(
        Object.keys(configs).map((file) => timeOf(project, script, [...args, '--config', file])),
        9,
      ),
    );
    yield ratioRow(`The set-up line, on 40 small ${name} files`, [ours, none], 'none', 1.03);
    yield ratioRow('For scale: a set-up file of empty hooks', [empty, none], 'none');
  }
}

const AWAITING_TESTS = `for (let test = 0; test < 100; test++)
  it('awaits', async () => { for (let count = 0; count < 10000; count++) await null; });`;

export async function* late() {
  const args = ['--require', join(ROOT, 'dist/mocha.js'), 'awaits.js'];
  const [tracked, untracked] = await inProject({ 'awaits.js': AWAITING_TESTS }, (project) =>
    inTurns(
      ['mark', 'off'].map((mode) =>
        timeOf(project, 'mocha/bin/mocha.js', args, { EXPECT_LOGS_LATE: mode }),
      ),
      9,
    ),
  );
  // There are a million awaits, so a millisecond in all is a nanosecond for each.
  const each = Math.round(tracked - untracked);
  yield ['Tracking late logs, for each `await`', `${each} ns`, '', '1,000', each <= 1000];
}
