import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inTurns, ratioRow } from './measure.mjs';

const SCRIPT = join(import.meta.dirname, 'cold-process.mjs');

const inFreshProcesses = (...runs) =>
  inTurns(
    runs.map((run) => () => Number(execFileSync(process.execPath, [SCRIPT, ...run.split(' ')]))),
    15,
  );

export async function* cold() {
  const [stubs, sinon, noStubs, jestMock, loading] = await inFreshProcesses(
    ...['stubs', 'sinon', 'noStubs', 'jestMock'].map((tool) => `tests ${tool}`),
    'nothing stubs',
  );
  yield ratioRow('Load, then 500 three-call tests', [stubs, sinon], 'Sinon', 0.1);
  yield ratioRow('The same with `stubs: false`', [noStubs, jestMock], 'jest-mock', 1.5);
  yield ratioRow('For scale: loading alone', [loading, jestMock], 'jest-mock');
  yield* calls();
}

async function* calls() {
  const [readStub, sinon, noStubs, jestMock, bareSpy] = await inFreshProcesses(
    ...['readStub', 'sinon', 'noStubs', 'jestMock', 'bareSpy'].map((tool) => `calls ${tool}`),
  );
  yield ratioRow('Load, then 50,000 calls on a stub that is read', [readStub, sinon], 'Sinon', 1);
  yield ratioRow('For scale: their copies and call sites alone', [bareSpy, sinon], 'Sinon');
  yield ratioRow('The same calls with `stubs: false`', [noStubs, jestMock], 'jest-mock', 1.5);
}
