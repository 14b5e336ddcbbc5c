import { execFileSync } from 'node:child_process';
import { expectLogs, expectNoLogs, spyLogger } from 'expect-logs';
import { expect, fails, passes, wait } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';

const newChild = () => ({ error() {} });
const later = async (value) => wait(1).then(() => value);
class OwnPromise extends Promise {}

/** Methods that give `value` in the end. */
const PROMISERS = {
  'an async method': (value) => async () => value,
  'a resolved promise': (value) => () => Promise.resolve(value),
  'a pending promise': (value) => () => new Promise((resolve) => setImmediate(resolve, value)),
  "another function's promise": (value) => () => later(value),
  'a subclass of Promise': (value) => () => OwnPromise.resolve(value),
  'a frozen promise': (value) => () => Object.preventExtensions(Promise.resolve(value)),
  'a thenable': (value) => () => ({ then: (...args) => later(value).then(...args) }),
};

const WAYS_TO_WAIT = {
  await: async (promise, use) => use(await promise),
  then: (promise, use) => promise.then(use),
  'Promise.all': (promise, use) => Promise.all([promise]).then(([it]) => use(it)),
  'a then for errors alone': async (promise, use) => use(await promise.then(null, () => {})),
  'a second listener': (promise, use) => Promise.all([promise, promise.then(use)]),
};

describe('a child that a method promises', () => {
  for (const [kind, promising] of Object.entries(PROMISERS)) {
    for (const method of ['child', 'forUser']) {
      it(`is seen when ${method} gives it through ${kind}, however the code waits`, async () => {
        for (const waitFor of Object.values(WAYS_TO_WAIT)) {
          await fails('lost', async () => {
            const logger = spyLogger({ error() {}, [method]: promising(newChild()) });
            await waitFor(logger[method](), (child) => child.error('lost'));
            expectNoLogs(logger);
          });
        }
      });
    }

    it(`is left alone if it comes through ${kind} after the spy has ended`, async () => {
      const child = newChild();
      const before = descriptorsOf(child);
      let pending;
      passes(() => {
        const logger = spyLogger({ error() {}, forUser: promising(child) });
        pending = logger.forUser().then((it) => it);
      });
      expectUntouched(await pending, before);
    });
  }

  it('has the fields that the method was given', () =>
    passes(async () => {
      const logger = spyLogger({ error() {}, forUser: () => later(newChild()) });
      (await logger.forUser({ id: 7 }).finally(() => {})).error('lost');
      expectLogs(logger).withFields({ id: 7 }).exactly(['lost']);
    }));

  it('is seen if it is a thenable itself', () =>
    fails('lost', () => {
      const logger = spyLogger({ error() {}, forUser: () => ({ error() {}, then() {} }) });
      logger.forUser().error('lost');
      expectNoLogs(logger);
    }));
});

describe('any other promise of a method', () => {
  it('is the very one that the method keeps, and is left as it was', async () => {
    const [heard, unheard] = [Promise.resolve(7), Promise.resolve()];
    await passes(async () => {
      const logger = spyLogger({ error() {}, ready: () => heard, idle: () => unheard });
      for (let times = 0; times < 2; times++) {
        expect([logger.ready(), logger.idle()]).to.have.ordered.members([heard, unheard]);
        expect(await logger.ready()).to.equal(7);
        expect(Object.getOwnPropertyNames(heard)).to.eql([]);
      }
    });
    expect(Object.getOwnPropertyNames(unheard)).to.eql([]);
  });

  it('is not started if it is lazy', () =>
    passes(async () => {
      let runs = 0;
      const logger = spyLogger({ error() {}, query: () => ({ then: (done) => done(++runs) }) });
      const query = logger.query();
      await wait();
      expect([runs, await query]).to.eql([0, 1]);
    }));

  it('passes its rejection on', () =>
    passes(async () => {
      const reject = () => Promise.reject(new Error('disk full'));
      const logger = spyLogger({ error() {}, flush: reject, end: async () => reject() });
      for (const method of ['flush', 'end'])
        expect(await logger[method]().catch((it) => it.message)).to.equal('disk full');
    }));

  it('has a rejection that nobody handles reported by Node', () => {
    const program = `
      const flush = (text) => Promise.reject(text);
      const logger = require('expect-logs').spyLogger({ error() {}, flush });
      process.on('unhandledRejection', (text) => console.log(text));
      logger.flush('dropped');
      Promise.resolve(logger.flush('wrapped'));
      logger.flush('handled').catch(() => {});`;
    const output = execFileSync(process.execPath, ['-e', program], { encoding: 'utf8' });
    expect(output).to.equal('dropped\nwrapped\n');
  });
});
