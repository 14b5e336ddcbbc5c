// Runs the main specs of the last release on today's build, so that no verdict changes unnoticed.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import excuses from './excused.mjs';
import { judge } from './judge.mjs';

const RELEASE = 'c91df74';
const ROOT = join(import.meta.dirname, '../..');

/** All of the release but its source, so that no spec can pass on the old code. */
function extractRelease(folder) {
  if (spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: ROOT }).status !== 0) {
    throw new Error(
      `Git cannot find the commit ${RELEASE}. In a shallow clone, run: git fetch --unshallow`,
    );
  }
  const options = { cwd: ROOT, maxBuffer: Infinity };
  const archive = execFileSync('git', ['archive', RELEASE, '--', '.', ':!src'], options);
  execFileSync('tar', ['-xf', '-'], { cwd: folder, input: archive });
}

/** The specs reach the build by the package's name, and so through today's exports map. */
function addTodaysPackage(folder) {
  for (const part of ['dist', 'package.json']) {
    fs.cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  }
  fs.symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
}

function runSpecs(folder) {
  const path = join(folder, 'report.json');
  const mocha = join(ROOT, 'node_modules/mocha/bin/mocha.js');
  const args = [mocha, '--reporter=json', `--reporter-option=output=${path}`];
  const { status, signal } = spawnSync(process.execPath, args, { cwd: folder, stdio: 'inherit' });
  const report = fs.existsSync(path) && JSON.parse(fs.readFileSync(path, 'utf8'));
  if (!report) throw new Error(`Mocha ended with ${signal ?? status}, and wrote no report.`);
  if (status !== 0 && report.failures.length === 0) {
    throw new Error(`Mocha ended with ${signal ?? status}, though no spec failed.`);
  }
  return report;
}

function runAndJudge() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'expect-logs-released-')));
  try {
    extractRelease(folder);
    addTodaysPackage(folder);
    return judge(runSpecs(folder), excuses);
  } catch (error) {
    return { passed: 0, excused: 0, problems: [{ title: 'The run', detail: error.message }] };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The counts are laid out as Mocha's are, which is how `.ci/run` finds them. */
function print({ passed, excused, problems }) {
  console.log(`\n  ${passed} passing\n  ${excused} excused in test/released/excused.mjs`);
  if (problems.length > 0) console.log(`  ${problems.length} failing`);
  problems.forEach(({ title, detail }, index) => {
    console.log(`\n  ${index + 1}) ${title}\n${detail.replace(/^/gm, '     ')}`);
  });
}

console.log(`=== The specs of the release ${RELEASE}, on today's build`);
const result = runAndJudge();
print(result);
if (result.problems.length > 0) process.exitCode = 1;
