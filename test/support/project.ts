import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { newFolder } from './folders';

export const ROOT = join(__dirname, '../..');

const TOOLS = { mocha: 'bin/mocha.js', jest: 'bin/jest.js', vitest: 'vitest.mjs' };

/** Runs a program, and never rejects. A tool's name stands for its script. */
export function run(cwd, [program, ...args], variables = {}) {
  const foreign = /^(EXPECT_LOGS_|npm_|MOCHA_|NODE_OPTIONS|FORCE_COLOR|NO_COLOR|LOG_PATH)/;
  const inherited = Object.entries(process.env).filter(
    ([name]) => !foreign.test(name) || /registry/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), ...variables };
  if (TOOLS[program])
    args.unshift(
      createRequire(join(cwd, 'any.js'))
        .resolve(`${program}/package.json`)
        .replace(/package\.json$/, TOOLS[program]),
    );
  const file = TOOLS[program] || program === 'node' ? process.execPath : program;
  return new Promise((resolve) => {
    execFile(
      file,
      args,
      { cwd, env, maxBuffer: 1e8, timeout: 280_000 },
      (error, stdout, stderr) => {
        const output = stripVTControlCharacters(stdout + stderr);
        resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr, output });
      },
    );
  });
}

/** A user's project: the fixtures, the built package in node_modules, and our tools above it. */
export function newProject() {
  const above = newFolder();
  const project = join(above, 'project');
  symlinkSync(join(ROOT, 'node_modules'), join(above, 'node_modules'), 'junction');
  mkdirSync(project);
  cpSync(join(ROOT, 'test/fixtures'), project, { recursive: true });
  for (const part of ['dist', 'package.json']) {
    cpSync(join(ROOT, part), join(project, 'node_modules/expect-logs', part), { recursive: true });
  }
  // Mocha looks for a required module beside itself.
  cpSync(join(ROOT, 'node_modules/mocha'), join(project, 'node_modules/mocha'), {
    recursive: true,
  });
  return project;
}

/** A real Mocha run with the root hooks, and its JSON report. */
export async function runMocha(project, args, variables) {
  const hooks = args.includes('--no-package') ? [] : ['--require', 'expect-logs/mocha'];
  const result = await run(project, ['mocha', ...hooks, '--reporter', 'json', ...args], variables);
  const { stats, failures, passes } = JSON.parse(result.stdout);
  return {
    ...result,
    counts: [stats.passes, stats.failures, stats.pending],
    passed: passes.map((test) => test.title),
    errors: Object.fromEntries(failures.map((test) => [test.title, test.err])),
  };
}

/** Reporters indent what they print. */
export const unindented = (text) => text.replace(/^ +/gm, '');
