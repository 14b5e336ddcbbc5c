import { configureLogs, spyLogger } from 'expect-logs';

// With no stubs of ours, old tests can go on using sinon.stub(console, 'error').
spyLogger(console, { passthrough: false, stubs: false, callSite: true });
configureLogs({ failOn: 'warn' });
