// Work that must not grow faster than its input: long suites, many loggers, checks and files.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expectLogs, expectNoLogs, spyLogger, watchLogFile, withLogSandbox } from 'expect-logs';
import { compare, inTurns, ratioRow } from './measure.mjs';
import { inProject, ROOT } from './project.mjs';
import { sixLevels } from './tools.mjs';

const SINK = `new (require('stream').Writable)({ write: (chunk, encoding, done) => done() })`;

/** For each family: how to make the logger, and how to make a child of it. */
const FAMILIES = {
  pino: [`require('pino')({}, ${SINK})`, 'child({ id })'],
  winston: [
    `require('winston').createLogger({
      transports: new (require('winston').transports.Stream)({ stream: ${SINK} }),
    })`,
    'child({ id })',
  ],
  bunyan: [`require('bunyan').createLogger({ name: 'app', stream: ${SINK} })`, 'child({ id })'],
  consola: [`require('consola').createConsola({ reporters: [] })`, `withTag('tag' + id)`],
  LogTape: [`require('@logtape/logtape').getLogger('app')`, 'with({ id })'],
  'a class': [
    `new (class Logger { info() {} warn() {} child() { return new Logger(); } })()`,
    'child({ id })',
  ],
};

/** Without `options` it is the same suite with no spy and no check. */
const suiteOf = ([logger, child], options) => `
  const logger = ${logger};
  ${options ? `const { expectNoLogs, spyLogger } = require('expect-logs');` : ''}
  const heap = () => (gc(), process.memoryUsage().heapUsed);
  const marks = [];
  const mark = () => marks.push(process.cpuUsage().user / 1000);
  let heapAtStart;
  before(() => {
    ${options ? `spyLogger(logger, { passthrough: false, ...${JSON.stringify(options)} });` : ''}
    heapAtStart = heap();
  });
  for (let test = 0; test < 5000; test++) it('serves ' + test, async () => {
    if (test % 500 === 0) mark();
    for (let id = 0; id < 20; id++) logger.${child}.info('request');
    await null;
    ${options ? `expectNoLogs(logger, 'warn');` : ''}
  });
  after(async () => {
    mark();
    await new Promise(setImmediate);
    const tenths = marks.slice(1).map((time, index) => time - marks[index]);
    require('fs').writeFileSync('result.json', JSON.stringify({ tenths, grown: heap() - heapAtStart }));
  });`;

const runSuite = (family, options) =>
  inProject({ 'suite.js': suiteOf(FAMILIES[family], options) }, (cwd) => {
    const mocha = ['--expose-gc', join(ROOT, 'node_modules/mocha/bin/mocha.js'), '-R', 'dot'];
    const hooks = options ? ['--require', join(cwd, 'node_modules/expect-logs/dist/mocha.js')] : [];
    execFileSync(process.execPath, [...mocha, ...hooks, '--timeout', '0', 'suite.js'], { cwd });
    return JSON.parse(readFileSync(join(cwd, 'result.json'), 'utf8'));
  });

async function* suitesOn(families) {
  for (const family of families) {
    const bare = await runSuite(family);
    for (const stubs of [true, false]) {
      const { tenths, grown } = await runSuite(family, { stubs });
      const work = `5,000 tests on ${family}${stubs ? '' : ', `stubs: false`'}`;
      yield ratioRow(`${work}: last tenth`, [tenths[9], tenths[0]], 'the first', 1.3);
      const megabytes = (grown - bare.grown) / 1e6;
      yield [`${work}: heap growth`, `${megabytes.toFixed(1)} MB`, '', '10 MB', megabytes < 10];
    }
  }
}

export const suites = () => suitesOn(['pino', 'winston', 'bunyan']);
export const otherSuites = () => suitesOn(['consola', 'LogTape', 'a class']);

const FEW_ROUNDS = { rounds: 3, time: 0, iterations: 1 };

/** Times the making of the loggers in a new process, and not the search of the heap before it. */
function newLoggers(count) {
  const script = `const pino = require('pino');
    require('expect-logs').spyEveryLogger(pino);
    const began = performance.now();
    for (let id = 0; id < ${count}; id++) pino({}, { write() {} }).info('started');
    console.log(String(performance.now() - began));`;
  return () => Number(execFileSync(process.execPath, ['-e', script], { cwd: ROOT }));
}

const manyChecks = (count) => ({
  async: true,
  run: () =>
    withLogSandbox(() => {
      const logger = spyLogger(sixLevels());
      for (let id = 0; id < count; id += 2) {
        logger.info(`item ${id} done`);
        expectLogs(logger).info.with(`item ${id} done`);
        expectNoLogs(logger, 'warn');
      }
    }),
});

function manyFiles(count) {
  let folder, paths;
  return {
    async: true,
    before() {
      folder = mkdtempSync(join(tmpdir(), 'expect-logs-bench-'));
      paths = Array.from({ length: count }, (_, id) => join(folder, `${id}.log`));
      for (const path of paths) writeFileSync(path, '');
    },
    run: () =>
      withLogSandbox(async () => {
        for (const path of paths) expectLogs(watchLogFile(path)).info.with('started');
        for (const path of paths) appendFileSync(path, '{"level":"info","msg":"started"}\n');
      }),
    after: () => rmSync(folder, { recursive: true }),
  };
}

export async function* many() {
  const loggers = await inTurns([2000, 500].map(newLoggers), FEW_ROUNDS.rounds);
  yield ratioRow('2,000 new loggers under `spyEveryLogger(pino)`', loggers, 'a quarter', 5);
  const checks = await compare([5000, 500].map(manyChecks), FEW_ROUNDS);
  yield ratioRow('5,000 checks in one test', checks, 'a tenth', 12);
  const files = await compare([1000, 100].map(manyFiles), FEW_ROUNDS);
  yield ratioRow('1,000 watched files, with a check on each', files, 'a tenth', 12);
}
