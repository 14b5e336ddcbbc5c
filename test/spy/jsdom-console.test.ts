import { expectLogs, spyLogger } from 'expect-logs';
import { JSDOM, VirtualConsole } from 'jsdom';
import sinon from 'sinon';
import { passes } from '../support/checks';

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
