import createDebug from 'debug';
import {
  captureLogs,
  createLogSandbox,
  logsOf,
  restoreAll,
  restoreLogger,
  spyLogger,
} from 'expect-logs';
import fc from 'fast-check';
import loglevel from 'loglevel';
import pino from 'pino';
import { expect, passes } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { plainLogger, sink } from '../support/loggers';
import { check } from '../support/property';

describe('any order of spy, restore and nested sandbox leaves no trace', () => {
  class Base {
    info() {}
    get warn() {
      return this.info;
    }
  }
  let count = 0;
  const action = fc.tuple(
    fc.constantFrom(
      'spy',
      'spy',
      'bare',
      'capture',
      'restore',
      'restoreAll',
      'open',
      'close',
      'level',
      'log',
    ),
    fc.nat(2),
  );

  for (const [name, make] of Object.entries({
    'an object and its heirs': () => {
      const root = plainLogger();
      const heir = Object.create(root);
      return [root, heir, Object.create(heir)];
    },
    'class instances and their prototype': () => [new Base(), new Base(), Base.prototype],
    'pino and its children': () => {
      const root = pino({ level: 'error' }, sink());
      return [root, root.child({}), root.child({}, { level: 'warn' })];
    },
    loglevel: () => [0, 1, 2].map(() => loglevel.getLogger(`property ${count++}`)),
  })) {
    it(`on ${name}`, () => {
      check(150, fc.array(action, { maxLength: 14, size: 'max' }), (actions) => {
        const loggers = make();
        const before = loggers.map(descriptorsOf);
        const sandboxes = [];
        const captures = [];
        for (const [verb, index] of actions) {
          const logger = loggers[index];
          if (verb === 'spy') spyLogger(logger);
          if (verb === 'bare') spyLogger(logger, { stubs: false, passthrough: false });
          if (verb === 'capture') captures.push(captureLogs(logger));
          if (verb === 'restore') restoreLogger(logger);
          if (verb === 'restoreAll') restoreAll();
          if (verb === 'open') sandboxes.push(createLogSandbox());
          if (verb === 'close') sandboxes.splice(index, 1)[0]?.close();
          if (verb === 'level') logsOf(spyLogger(logger, { passthrough: false })).setLevel('debug');
          if (verb === 'log') {
            expect(captureLogs(logger, () => logger.info('hi')).messages).to.deep.equal(['hi']);
          }
        }
        for (const capture of captures) capture[Symbol.dispose]();
        for (const sandbox of sandboxes) sandbox.close();
        restoreAll();
        loggers.forEach((logger, index) => expectUntouched(logger, before[index]));
      });
    });
  }
});

describe('a restored logger', () => {
  it('of debug is disabled again', () => {
    const log = createDebug('restored');
    passes(() => expect(spyLogger(log).enabled).to.equal(true));
    expect(log.enabled).to.equal(false);
  });

  it('has its own threshold when it is spied again in the same test', () =>
    passes(() => {
      const logger = spyLogger(pino({ level: 'error' }, sink()));
      logsOf(logger).setLevel('debug');
      restoreLogger(logger);
      expect(spyLogger(logger).level).to.equal('error');
    }));

  it('adds nothing to the view of an earlier test, nor to its stub history', () => {
    const logger = plainLogger();
    const earlier = passes(() => [logsOf(spyLogger(logger)), logger.info('a')][0]);
    passes(() => {
      spyLogger(logger).info('b');
      expect([earlier.messages, logger.info.callCount]).to.deep.equal([['a'], 1]);
    });
  });

  it('starts a new stub history when it is spied again outside any test', () => {
    const logger = plainLogger();
    spyLogger(logger).info('a');
    restoreLogger(logger);
    const { callCount } = spyLogger(logger).info;
    restoreLogger(logger);
    expect(callCount).to.equal(0);
  });
});

describe('restoring a logger that the test has changed', () => {
  it('ends even if the logger was frozen, and its calls then go straight through', () =>
    passes(() => {
      const logger = Object.freeze(spyLogger({ info: (text) => `wrote ${text}` }));
      const logs = logsOf(logger);
      restoreLogger(logger);
      expect(logger.info('a')).to.equal('wrote a');
      expect(logs.messages).to.deep.equal([]);
    }));

  it("keeps a method that was set to another level's, or to another logger's", () =>
    passes(() => {
      const make = (name) => ({ info: () => `${name} info`, warn: () => `${name} warn` });
      const [first, second] = ['first', 'second'].map((name) => spyLogger(make(name)));
      const { info } = first;
      restoreLogger(first);
      Object.assign(second, { info });
      restoreLogger(second);
      expect([second.info(), second.warn()]).to.deep.equal(['first info', 'second warn']);
    }));

  it('keeps a level that the program set while the threshold was lowered', () => {
    const logger = loglevel.getLogger('set while lowered');
    logger.setLevel('warn');
    passes(() => {
      logsOf(spyLogger(logger)).atLevel('debug', () => logger.setLevel('error'));
    });
    expect(logger.getLevel()).to.equal(loglevel.levels.ERROR);
  });
});
