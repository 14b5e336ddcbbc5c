import { Session } from 'node:inspector';
import { expectLogs, expectNoLogs, logStream, spyEveryLogger, spyLogger } from 'expect-logs';
import { JSDOM, VirtualConsole } from 'jsdom';
import pino from 'pino';
import pino9 from 'pino9';
import sinon from 'sinon';
import { expect, passes, refuses } from '../support/checks';
import { passesInMocha } from '../support/in-process';
import { sink } from '../support/loggers';

describe('where the inspector refuses to connect', () => {
  let connect;
  beforeEach(() => (connect = sinon.stub(Session.prototype, 'connect').throws()));
  afterEach(() => connect.restore());

  it('a negative check on every logger is refused, and a positive one is judged', () => {
    refuses("Node's inspector is not available", () => void expectNoLogs(spyEveryLogger(pino)));
    passes(() => {
      expectLogs(spyEveryLogger(pino)).with('a');
      pino(sink()).info('a');
    });
  });

  it('silent loggers that hide their children get one notice in all', async () => {
    const { stderr } = await passesInMocha((library) => {
      for (const title of ['first', 'second'])
        it(title, () => void library.spyLogger(pino9({ level: 'silent' }, sink())));
    });
    expect(stderr.match(/^expect-logs: Node's inspector is not available/gm)).to.have.length(1);
  });
});

describe("jsdom's own errors, where the runner shows its window as a global,", () => {
  beforeEach(() => (globalThis.jsdom = new JSDOM('', { virtualConsole: new VirtualConsole() })));
  afterEach(() => delete globalThis.jsdom);

  it("are the spied console's, unless the test has mocked that method", () =>
    passes(() => {
      spyLogger(console, { stubs: false });
      globalThis.jsdom.window.alert();
      const stub = sinon.stub(console, 'error');
      globalThis.jsdom.window.confirm();
      stub.restore();
      expectLogs(console).error.exactly([/alert/]);
    }));
});

describe('a check by level on all sources, beside a stream whose lines show none,', () => {
  const beside = (check) => (logger) => {
    logStream().write('plain\n');
    logger.warn('a');
    check(expectLogs().warn);
  };

  it('passes if it has found enough', () => passes(beside((it) => void it.atLeast(1))));

  it('is refused if one of those lines could break it', () => {
    for (const check of [(it) => it.once(), (it) => it.with('b').satisfy(() => true)])
      refuses('no line of the stream shows one', beside(check));
  });
});
