import { appendFileSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  assertLogged,
  assertNothingLogged,
  captureLogs,
  configureLogs,
  containing,
  expectLogs,
  expectNoLogs,
  logsOf,
  logStream,
  spyLogger,
  watchLogFile,
  watchWarnings,
  withLogSandbox,
} from 'expect-logs';
import pino from 'pino';
import sinon from 'sinon';
import { expect, passes, thrown } from '../support/checks';
import { newFolder } from '../support/folders';
import { plainLogger, sink } from '../support/loggers';
import { ROOT } from '../support/project';

const systems = [];

/** `test` is given the code under test. With `faulty`, that code pays by cash and also warns. */
function row(system, test) {
  systems.push(system);
  const attempt = (faulty) =>
    passes(async () => {
      const logger = pino({ name: 'shop' }, sink());
      const method = faulty ? 'cash' : 'card';
      const checkout = (log = logger) => {
        log.info('order received');
        log.child({ name: 'shop.pay' }).info({ method }, 'paid by %s', method);
        if (faulty) log.warn('till is open');
      };
      await test({ logger, checkout, method, faulty });
    });
  describe(`coming from ${system}`, () => {
    it('passes', () => attempt(false));
    it('fails', () => thrown(Error, /expected|failOn/, () => attempt(true)));
  });
}

row('Ruby Mocha and minitest', ({ logger, checkout }) => {
  expectLogs(spyLogger(logger))
    .info.times(2)
    .with((message) => message.length > 5)
    .inOrder(['order received', /card/]);
  checkout();
});

row('`mock.patch` and pymox', ({ logger, checkout }) =>
  withLogSandbox(() => {
    expectLogs(spyLogger(logger)).withArgs(sinon.match.object, 'paid by %s', 'card');
    checkout();
    expect(logger.info).to.have.been.calledWithExactly('order received');
  }),
);

row('testable-logger', ({ logger, checkout }) => {
  configureLogs({ manualClear: true });
  checkout(spyLogger(logger));
  assertLogged(logger, 'info', 'paid by card');
  expectLogs(logger)
    .satisfy((records) => records.length === 2)
    .verify();
  logsOf(logger).clear();
  assertNothingLogged(logger);
});

row('rspec-log_matcher', ({ checkout }) => {
  const path = join(newFolder(), 'test.log');
  watchLogFile(path);
  const logger = pino({}, { write: (line) => appendFileSync(path, line) });
  expect(() => checkout(logger)).to.log(containing('card'));
});

row('unittest', ({ logger, checkout }) => {
  const { output } = captureLogs(logger, () => expectNoLogs(logger, 'error').during(checkout));
  expect(output).to.deep.equal(['INFO:shop:order received', 'INFO:shop.pay:paid by card']);
});

row("pytest's caplog and catchlog", ({ logger, checkout }) => {
  const caplog = logsOf(spyLogger(logger));
  logger.info('earlier');
  caplog.clear();
  caplog.atLevel('warn', () => logger.info('too low'));
  checkout();
  expect(caplog.text).to.include('order received');
  expect(caplog.phase('call').filter({ name: 'shop.pay' }).tuples).to.deep.equal([
    ['shop.pay', 'info', 'paid by card'],
  ]);
});

row('testfixtures', ({ logger, checkout }) => {
  configureLogs({ failOn: 'warn' });
  const logs = captureLogs(logger, checkout);
  expectLogs(logs).info.exactly(['order received', /paid/]);
  expectLogs(logs).inOrder([/order/, /paid/]);
  expectLogs(logs).inAnyOrder([/paid/, /order/]);
});

row("testfixtures' `ShouldWarn`", ({ method }) => {
  const warnings = watchWarnings();
  expectLogs(warnings).from('DeprecationWarning').exactly(['card v1 is deprecated']);
  expectLogs(warnings).from('ExperimentalWarning').never();
  process.emitWarning(`${method} v1 is deprecated`, 'DeprecationWarning');
});

row('logging-test-case', ({ logger, checkout }) =>
  withLogSandbox(() => checkout(spyLogger(logger)), { failOn: 'warn', show: 'never' }),
);

row("Tornado's `ExpectLog`", ({ faulty }) => {
  const logger = spyLogger(plainLogger());
  expectLogs(logger)
    .error.with(/Uncaught/)
    .withError()
    .muted();
  expectLogs(logger)
    .warn.with(/retrying/)
    .optional()
    .muted();
  logger.error('Uncaught exception', faulty ? undefined : new Error('boom'));
  expect(logger.calls).to.deep.equal([]);
});

row('LogVer', ({ logger, checkout }) => {
  checkout(spyLogger(logger));
  const records = expectLogs(logger)
    .times(2)
    .inAnyOrder([/paid by \w+/, /order/])
    .verify();
  expect(basename(records[0].callSite.file)).to.equal('coming-from.test.ts');
});

row("loguru's `LogCapture`", ({ method }) => {
  const stream = logStream();
  stream.write(`${JSON.stringify({ '@t': new Date(), '@m': 'paid', method })}\n`);
  assertLogged(stream, 'info', { message: 'paid', fields: { method: 'card' } });
});

row('A temporary file or a queue of records', async ({ checkout, faulty }) => {
  const dest = join(newFolder(), 'queue.log');
  const logs = watchLogFile(dest);
  checkout(pino(pino.destination({ dest, sync: false })));
  await expectLogs(logs)
    .with('paid by card')
    .eventually({ timeout: faulty ? 50 : 20_000 });
});

it('each tool of the coming-from page has its test', () => {
  const page = readFileSync(join(ROOT, 'docs/coming-from.md'), 'utf8').split(
    '## Python and Ruby',
  )[1];
  const named = page.match(/(?<=^### )(?!Other).*|(?<=^- \*\*).*?(?=\.\*\*)/gm);
  expect(named).to.have.members(systems);
});
