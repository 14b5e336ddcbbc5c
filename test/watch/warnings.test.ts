import { EventEmitter } from 'node:events';
import { emitWarning } from 'node:process';
import { deprecate } from 'node:util';
import { expectLogs, expectNoLogs, watchWarnings } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, passes, refuses, wait } from '../support/checks';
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

  it('lets Node refuse bad arguments, and refuses a later replacement', () => {
    refuses('process.emitWarning was replaced', () => {
      expectNoLogs(watchWarnings());
      expect(() => process.emitWarning(1)).to.throw(TypeError);
      process.emitWarning = saved;
    });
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
