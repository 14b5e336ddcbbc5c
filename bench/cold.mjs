import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inTurns, ratioRow } from './measure.mjs';

const SCRIPT = join(import.meta.dirname, 'cold-process.mjs');

const inFreshProcesses = (work, ...tools) =>
  inTurns(
    tools.map((tool) => () => Number(execFileSync(process.execPath, [SCRIPT, work, tool]))),
    15,
  );

export async function* cold() {
  const tests = await inFreshProcesses('tests', 'stubs', 'sinon', 'noStubs', 'jestMock');
  yield ratioRow('Load, then 500 three-call tests', tests, 'Sinon', 0.1);
  yield ratioRow('The same with `stubs: false`', tests.slice(2), 'jest-mock', 1.5);

  const calls = await inFreshProcesses('calls', 'readStub', 'sinon', 'noStubs', 'jestMock');
  yield ratioRow('Load, then 50,000 calls on a stub that is read', calls, 'Sinon', 1);
  yield ratioRow('The same with `stubs: false`', calls.slice(2), 'jest-mock', 1.5);
}
