import { EventEmitter } from 'node:events';
import { emitWarning } from 'node:process';
import { deprecate } from 'node:util';
import { expectLogs, expectNoLogs, watchWarnings } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, passes, wait } from '../support/checks';
import { ROOT, run } from '../support/project';

const saved = process.emitWarning;
const own = Object.assign(new RangeError('m'), { code: 'OWN' });

describe('watchWarnings', () => {
  for (const [emit, name, fields, message = 'm'] of [
    [() => process.emitWarning('m'), 'Warning', {}],
    [() => process.emitWarning('m', function ctor() {}), 'Warning', {}],
    [() => process.emitWarning('m', 'T', 'C'), 'T', { code: 'C' }],
    [
      () => process.emitWarning('m', { type: 'T', code: 'C', detail: 'D' }),
      'T',
      { code: 'C', detail: 'D' },
    ],
    [() => process.emitWarning(own, { type: 'ignored' }), 'RangeError', { code: 'OWN' }],
    [() => emitWarning('m'), 'Warning', {}],
    [() => saved('m'), 'Warning', {}],
    [() => process.emit('warning', own), 'RangeError', { code: 'OWN' }],
    [() => deprecate(() => {}, 'm', 'DEP_X')(), 'DeprecationWarning', { code: 'DEP_X' }],
    [
      () => new EventEmitter().setMaxListeners(1).on('a', String).on('a', String),
      'MaxListenersExceededWarning',
      {},
      /memory leak/,
    ],
  ]) {
    it(`sees once: ${String(emit).replace('() => ', '')}`, () =>
      passes(async () => {
        const warnings = watchWarnings();
        emit();
        await wait();
        const [record] = expectLogs(warnings)
          .warn.exactly([{ name, message, error: Error }])
          .verify();
        expect(record.fields).to.deep.equal(fields);
      }));
  }

  it('sees a warning inside a synchronous during, under fake timers too', () => {
    const clock = sinon.useFakeTimers();
    try {
      passes(() => expectLogs(watchWarnings()).during(() => emitWarning('m')));
      fails('found 1', () => expectNoLogs(watchWarnings()).during(() => emitWarning('m')));
    } finally {
      clock.restore();
    }
  });

  it('lets Node refuse bad arguments', () =>
    passes(() => {
      expectNoLogs(watchWarnings());
      expect(() => process.emitWarning(1)).to.throw(TypeError);
    }));

  it('leaves a warning with the stack of its caller', () =>
    passes(() => {
      const warnings = watchWarnings();
      process.emitWarning('m');
      expect(warnings.records[0].error.stack.split('\n')[1]).to.include(__filename);
    }));

  it('lets a test stub emitWarning, and sees what the stub lets through', () => {
    passes(() => {
      expectLogs(watchWarnings()).exactly(['passed on']);
      const stub = sinon.stub(process, 'emitWarning');
      process.emitWarning('swallowed');
      stub.callThrough();
      process.emitWarning('passed on');
      expect(process.emitWarning).to.have.callCount(2);
    });
    sinon.restore();
    expect(process.emitWarning).to.equal(saved);
  });

  it("does not hand a test's stubs or fake timers to named imports", async () => {
    const script = `
      import { watchWarnings, withLogSandbox } from 'expect-logs';
      import os, { hostname } from 'node:os';
      import { setTimeout } from 'node:timers/promises';
      import sinon from 'sinon';
      const before = [hostname, setTimeout];
      sinon.stub(os, 'hostname');
      sinon.useFakeTimers();
      withLogSandbox(() => void watchWarnings());
      sinon.restore();
      console.log(hostname === before[0], setTimeout === before[1]);`;
    const { output } = await run(ROOT, ['node', '--input-type=module', '-e', script]);
    expect(output).to.equal('true true\n');
  });

  it("keeps the program's listeners informed, and puts everything back", async () => {
    const listener = sinon.spy();
    process.on('warning', listener);
    const state = () => [
      process.emitWarning,
      emitWarning,
      process.emit,
      ...process.listeners('warning'),
    ];
    const before = state();
    passes(() => [watchWarnings(), watchWarnings(), emitWarning('m')]);
    await wait();
    expect(state()).to.have.ordered.members(before);
    process.off('warning', listener);
    expect(listener).to.have.been.calledOnceWith(sinon.match({ message: 'm' }));
  });

  it('is silent by default, and Node prints again afterwards', async () => {
    const script = `
      const { watchWarnings, withLogSandbox } = require('expect-logs');
      withLogSandbox(() => [watchWarnings(), process.emitWarning('silent')]);
      withLogSandbox(() => [watchWarnings({ passthrough: true }), process.emitWarning('passed')]);
      process.emitWarning('afterwards');`;
    const { stderr } = await run(ROOT, ['node', '-e', script]);
    expect(stderr.match(/(?<=Warning: )\w+/g)).to.deep.equal(['passed', 'afterwards']);
  });
});
