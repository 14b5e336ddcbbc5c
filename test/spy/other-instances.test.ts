import { expectLogs, expectNoLogs, logsOf, restoreLogger, spyLogger } from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, passes, refuses } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';

const DOUBT = "The error log 'lost' came from another instance of the logger's class";

class Base {
  lines = [];
  log(level, message) {
    return this.lines.push(`${level} ${message}`);
  }
  info(message) {
    return this.log('info', message);
  }
  error(message, fields?) {
    return this.log('error', message, fields);
  }
}

class Logger extends Base {
  constructor(state = {}) {
    super();
    Object.assign(this, state);
  }
  child(state) {
    return new Logger({ ...this, lines: [], ...state });
  }
}

/** A logger that is spied after it has made a child. */
function withEarlierChild(own = {}, added = { bindings: { job: 7 } }) {
  const root = new Logger(own);
  const child = root.child(added);
  return [spyLogger(root), child];
}

const refusesChild = (root, child) =>
  refuses(DOUBT, () => {
    spyLogger(root);
    child.error('lost');
    expectNoLogs(root, 'warn');
  });

describe('an earlier child that is another instance of its class', () => {
  for (const [what, own, added] of [
    ['a binding', { bindings: { app: 'shop' } }, { bindings: { app: 'cart', job: 7 } }],
    ['a nested binding', { options: { meta: {} } }, { options: { meta: { job: 7 } } }],
    ['a binding in a Map', { context: new Map() }, { context: new Map([['job', 7]]) }],
    ['a longer name', { name: 'db' }, { name: 'db.pool' }],
    ['a name', { name: null }, { name: 'db' }],
    ['a tag', { tags: [] }, { tags: ['db'] }],
  ]) {
    it(`refuses a negative check if it has added ${what}`, () => {
      const root = new Logger(own);
      refusesChild(root, root.child(added));
    });
  }

  it('refuses one if it links to its parent, which has a parent too', () => {
    const root = new Logger({ parent: new Logger() });
    refusesChild(root, root.child({ parent: root }));
  });

  it('refuses one if its state is private', () => {
    const Private = new Function(`return class {
      #job;
      constructor(job) { this.#job = job; }
      error() {}
      child(job) { return new this.constructor(job); }
    }`)();
    const root = new Private();
    refusesChild(root, root.child(7));
  });

  it('refuses one whatever the name of the method that made it', () => {
    class ByName extends Base {
      forJob(job) {
        return Object.assign(new ByName(), { job });
      }
    }
    class ByConstructor extends Base {
      forJob(job) {
        return Object.assign(new this.constructor(), { job });
      }
    }
    for (const root of [new ByName(), new ByConstructor()]) refusesChild(root, root.forJob(7));
  });

  for (const [what, check] of Object.entries({
    'a count': (root) => expectLogs(root).error.once(),
    'a whole sequence': (root) => expectLogs(root).exactly(['own']),
    'a rule': (root) => expectLogs(root).satisfy((records) => records.length === 1),
    'a check on its bindings': (root) => expectNoLogs(root, 'any', { fields: { job: 7 } }),
    'a check on its name': () => expectLogs().from('db.pool').never(),
  })) {
    it(`refuses ${what} that its call would break`, () =>
      refuses(`This check would fail on a log that is not confirmed. ${DOUBT}`, () => {
        const [root, child] = withEarlierChild({}, { name: 'db.pool', bindings: { job: 7 } });
        root.error('own');
        child.error('lost');
        check(root);
      }));
  }

  it('leaves the checks alone that its call would not break', () =>
    passes(() => {
      const [root, child] = withEarlierChild();
      root.error('own');
      expect(child.error('lost')).to.equal(1);
      expectNoLogs(root, 'fatal');
      expectNoLogs(root, 'any', 'other');
      expectLogs(root).error.atMost(2);
      expectLogs(root).error.with('own');
      expectNoLogs(root).during(() => {});
      expect([logsOf(root).messages, child.lines]).to.eql([['own'], ['error lost']]);
    }));

  it('does not count once the logs are cleared', () =>
    passes(() => {
      const [root, child] = withEarlierChild();
      child.error('lost');
      logsOf(root).clear();
      expectNoLogs(root);
    }));

  it('satisfies no check, and the failure says why', () =>
    fails(DOUBT, () => {
      const [root, child] = withEarlierChild();
      child.error('lost');
      expectLogs(root).with('lost');
    }));

  it('refuses failOn, unless its call is allowed or expected', () => {
    const logging = (check?) => () => {
      const [root, child] = withEarlierChild();
      child.info('fine');
      child.error('lost');
      check?.(root);
    };
    const options = { failOn: 'error' };
    refuses(`failOn would fail on a log that is not confirmed. ${DOUBT}`, logging(), options);
    passes(logging(), { ...options, allow: ['lost'] });
    passes(
      logging((root) => expectLogs(root).error.optional()),
      options,
    );
  });

  it('is still refused past maxRecords', () =>
    refuses(
      'the option maxRecords dropped',
      () => {
        const [root, child] = withEarlierChild();
        child.info('fine');
        child.error('lost');
        expectNoLogs(root, 'error');
      },
      { maxRecords: 1 },
    ));

  it('has its secrets hidden in an error and in a failure', () => {
    const sending = (check) => () => {
      const [root, child] = withEarlierChild({}, { bindings: { token: 'abc123' } });
      child.error('abc123 was sent');
      check(root);
    };
    const options = { mask: { keys: ['token'] } };
    refuses(
      "'[Redacted] was sent'",
      sending((root) => expectNoLogs(root)),
      options,
    );
    fails(
      "'[Redacted] was sent'",
      sending((root) => expectLogs(root).error.once()),
      options,
    );
  });

  it('gives one record if it passes the call to its parent, or is spied too', () =>
    passes(() => {
      class Passing extends Logger {
        error(message) {
          return this.parent ? this.parent.error(`passed ${message}`) : super.error(message);
        }
      }
      const root = new Passing();
      const [passing, spied] = [new Passing({ parent: root }), new Passing({ job: 7 })];
      [root, spied].forEach((it) => spyLogger(it));
      passing.error('a');
      spied.error('b');
      expectLogs(root).exactly(['passed a']);
      expectLogs(spied).exactly(['b']);
    }));

  it('refuses a check if it also logs something else to its parent', () => {
    class Counting extends Logger {
      error(message) {
        this.parent.info('counted');
        return super.error(message);
      }
    }
    const root = new Counting();
    refusesChild(root, new Counting({ parent: root }));
  });

  it('is noticed by each spied instance, whichever is restored first', () => {
    for (const restored of [0, 1]) {
      refuses(DOUBT, () => {
        const roots = [spyLogger(new Logger()), spyLogger(new Logger())];
        restoreLogger(roots.splice(restored, 1)[0]);
        new Logger({ job: 7 }).error('lost');
        expectNoLogs(roots[0]);
      });
    }
  });

  it("leaves the class as it was, and open to a test's stubs", () => {
    const before = descriptorsOf(Base.prototype);
    passes(() => {
      const [root, child] = withEarlierChild();
      const stub = sinon.stub(Base.prototype, 'error');
      child.error('stubbed');
      stub.restore();
      expect(stub).to.have.been.calledOnceWith('stubbed');
      expectNoLogs(root);
    });
    expectUntouched(Base.prototype, before);
  });
});

describe('another instance that is no child', () => {
  const job = { bindings: { job: 7 } };
  for (const [what, spied, other] of [
    ['a twin', new Logger(job), new Logger(job)],
    ['one of another name', new Logger({ name: 'db' }), new Logger({ name: 'web' })],
    ['one of another level', new Logger({ rank: 30 }), new Logger({ rank: 50 })],
    ['a sibling', new Logger(job), new Logger({ bindings: { job: 8 } })],
    ['the parent', new Logger(job), new Logger({ bindings: {} })],
    ['one of a class that makes no children', new Base(), Object.assign(new Base(), job)],
  ]) {
    it(`changes no check if it is ${what}`, () =>
      passes(
        () => {
          spyLogger(spied);
          other.error('a');
          other.error('b');
          expectNoLogs(spied);
        },
        { failOn: 'error' },
      ));
  }
});
