import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import pino from 'pino';
import { expect } from '../support/checks';
import { passesInMocha } from '../support/in-process';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

describe('a finished test whose promise is still held', () => {
  for (const late of ['mark', 'blame']) {
    it(`frees its records and children, with late: '${late}'`, () =>
      passesInMocha(({ configureLogs, expectNoLogs, logsOf, spyLogger }) => {
        configureLogs({ late });
        const logger = pino({}, { write() {} });
        const promises = [];
        const refs = [];
        before(() => void spyLogger(logger));
        it('logs', async () => {
          promises.push(Promise.resolve());
          const child = logger.child({ id: 1 });
          child.info('request');
          refs.push(new WeakRef(child), new WeakRef(logsOf(logger).records[0]));
          expectNoLogs(logger, 'warn');
          expectNoLogs(child, 'error');
        });
        it('comes later', async () => {
          await setImmediate();
          gc();
          expect(refs.map((ref) => ref.deref() === undefined)).to.deep.equal([true, true]);
          expect(promises).to.have.length(1);
        });
      }));
  }
});
