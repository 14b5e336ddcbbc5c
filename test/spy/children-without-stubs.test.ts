import { expectLogs, expectNoLogs, logsOf, spyLogger } from 'expect-logs';
import { ModuleMocker } from 'jest-mock';
import pino from 'pino';
import sinon from 'sinon';
import { expect, passes, refuses } from '../support/checks';
import { sink } from '../support/loggers';

describe('a child with stubs: false', () => {
  const family = () => {
    const stream = sink();
    const root = spyLogger(pino(stream), { stubs: false });
    return { root, child: root.child({ id: 1 }), stream };
  };

  it('shares the methods of its parent', () =>
    passes(() => {
      const { root, child } = family();
      expect(Object.hasOwn(child, 'info')).to.equal(false);
      child.info('a');
      expectLogs(root).exactly([{ message: 'a', fields: { id: 1 } }]);
    }));

  it('is seen through a stub on it, which its parent does not get', () =>
    passes(() => {
      const { root, child, stream } = family();
      const stub = sinon.stub(child, 'warn');
      child.warn('swallowed');
      root.warn('written');
      stub.restore();
      expectLogs(root).warn.exactly(['swallowed', 'written']);
      expect(stream.lines).to.have.length(1);
    }));

  it('is seen through a mock that was assigned to it, once a check has found that', () =>
    passes(() => {
      const { root, child } = family();
      child.warn = new ModuleMocker(globalThis).fn();
      expect(logsOf(root)).to.have.length(0);
      child.warn('a');
      expectLogs(root).warn.exactly(['a']);
    }));

  it('makes a negative check a usage error if such a mock has had a call', () =>
    refuses('The method warn of the logger was replaced', () => {
      const { root, child } = family();
      child.warn = new ModuleMocker(globalThis).fn();
      child.warn('a');
      expectNoLogs(root);
    }));
});

describe('a child that shares the patches of its parent, with stubs: false', () => {
  const childOf = () => spyLogger(pino({ level: 'silent' }), { stubs: false }).child({ id: 7 });

  it('has its own records', () =>
    passes(() => {
      const child = childOf();
      child.child({ more: 1 }).warn('a');
      expectLogs(child).withExactFields({ id: 7, more: 1 }).exactly(['a']);
    }));

  it('has the calls that a mock on it swallows', () =>
    passes(() => {
      const child = childOf();
      const stub = sinon.stub(child, 'error');
      child.error('a');
      stub.restore();
      expectLogs(child).exactly(['a']);
    }));

  it('refuses a negative check after an assignment to it', () =>
    refuses('was replaced after spyLogger()', () => {
      const child = childOf();
      child.error = () => {};
      child.error('a');
      expectLogs(child).never();
    }));
});
