import { mock } from 'node:test';
import {
  expectLogs,
  expectNoLogs,
  logsOf,
  logStream,
  restoreLogger,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import * as jestMock from 'jest-mock';
import loglevel from 'loglevel';
import sinon from 'sinon';
import { expect, passes, refuses } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { makePino } from '../support/families';
import { passesInMocha } from '../support/in-process';
import { plainLogger } from '../support/loggers';

const BARE = { stubs: false };
const nothing = () => {};
const restorerOf = (fake) => () => fake.restore();

/** Each mocks `error`, and returns the way to take the mock off. */
const WATCHED = {
  'sinon.stub': (logger) => restorerOf(sinon.stub(logger, 'error')),
  'sinon.spy': (logger) => restorerOf(sinon.spy(logger, 'error')),
  'sinon.replace': (logger) => [sinon.replace(logger, 'error', nothing), () => sinon.restore()][1],
  'sinon.mock'(logger) {
    const whole = sinon.mock(logger);
    whole.expects('error');
    return restorerOf(whole);
  },
  'mock.method': (logger) => [mock.method(logger, 'error', nothing), () => mock.restoreAll()][1],
};

// A tool is wrapped once for each copy of the library, so each of these has a new copy.
describe('a new copy of the library', () => {
  afterEach(() => void [sinon.restore(), mock.reset()]);

  it('sees a call to a mock that is on and off in one turn, and failOn spares what it swallows', () =>
    passesInMocha((library) => {
      for (const [name, put] of Object.entries(WATCHED)) {
        it(name, () => {
          if (name !== 'sinon.spy') library.configureLogs({ failOn: 'warn' });
          const logger = library.spyLogger(plainLogger(), BARE);
          const restore = put(logger);
          logger.error('a');
          restore();
          logger.info('b');
          expect(library.logsOf(logger).messages).to.deep.equal(['a', 'b']);
        });
      }
    }));

  it('lets a check for absence pass when a mock was on and off, and never called', () =>
    passesInMocha((library) => {
      for (const [name, put] of Object.entries(WATCHED)) {
        it(name, () => {
          const logger = library.spyLogger(plainLogger(), BARE);
          put(logger)();
          library.expectNoLogs(logger);
        });
      }
    }));

  it('leaves no trace when a mock is restored after the spy', () =>
    passesInMocha((library) => {
      for (const [name, put] of Object.entries(WATCHED)) {
        it(name, () => {
          const logger = plainLogger();
          const before = descriptorsOf(logger);
          const restore = put(library.spyLogger(logger, BARE));
          library.restoreLogger(logger);
          restore();
          expectUntouched(logger, before);
        });
      }
    }));
});

describe('a mock from before the spy', () => {
  for (const [name, put] of Object.entries({
    Sinon: (logger) => restorerOf(sinon.createSandbox().stub(logger, 'error')),
    'jest-mock'(logger) {
      const spy = jestMock.spyOn(logger, 'error').mockImplementation(nothing);
      return () => spy.mockRestore();
    },
    Node: (logger) => restorerOf(mock.method(logger, 'error', nothing).mock),
  })) {
    it(`of ${name} can be restored by itself, and the spy goes on`, () =>
      passes(() => {
        const logger = plainLogger();
        const restore = put(logger);
        spyLogger(logger).error('a');
        restore();
        logger.error('b');
        expectLogs(logger).exactly(['a', 'b']);
        expect(logger.calls).to.deep.equal([['error', 'b']]);
      }));
  }

  it('of sinon.mock gets a call that is muted', () =>
    passes(() => {
      const logger = plainLogger();
      const whole = sinon.createSandbox().mock(logger);
      const expectation = whole.expects('error');
      spyLogger(logger, { passthrough: false }).error('a');
      expect(expectation.callCount).to.equal(1);
    }));

  it('that is taken off by hand is a usage error', () =>
    refuses('Restore earlier mocks, and set the level, before spying', () => {
      const logger = plainLogger();
      const { error } = logger;
      logger.error = sinon.fake();
      expectNoLogs(spyLogger(logger));
      logger.error = error;
    }));
});

describe('a mock over the spy', () => {
  const withSandbox = (body) => () => {
    const sandbox = sinon.createSandbox();
    try {
      passes(() => body(sandbox));
    } finally {
      sandbox.restore();
    }
  };

  it(
    'is the very method that the logger has',
    withSandbox((sandbox) => {
      const logger = spyLogger(plainLogger(), BARE);
      expect(sandbox.stub(logger, 'error')).to.equal(logger.error);
    }),
  );

  it(
    "on the logger's prototype gets each call, and so do checks",
    withSandbox((sandbox) => {
      class Logger {
        warn() {}
        error() {}
      }
      const logger = spyLogger(new Logger(), BARE);
      const stub = sandbox.stub(Logger.prototype, 'error');
      logger.error('a');
      expect(stub.args).to.deep.equal([['a']]);
      stub.restore();
      logger.error('b');
      expectLogs(logger).exactly(['a', 'b']);
    }),
  );

  it(
    'on another object, or on a method that does not log, is left alone',
    withSandbox((sandbox) => {
      const prototype = { ...plainLogger(), flush() {} };
      spyLogger(Object.create(prototype), BARE);
      for (const [object, key] of [
        [plainLogger(), 'error'],
        [prototype, 'flush'],
      ]) {
        const original = object[key];
        expect(sandbox.stub(object, key).wrappedMethod).to.equal(original);
      }
    }),
  );

  it(
    'that logs through another method or logger gives each call its record',
    withSandbox((sandbox) => {
      const [logger, other] = [plainLogger(), plainLogger()].map((it) => spyLogger(it, BARE));
      sandbox.stub(logger, 'error').callsFake(() => [logger.warn('b'), other.error('c')]);
      logger.error('a');
      expectLogs().inAnyOrder(['a', 'b', 'c']).times(3);
    }),
  );

  it(
    'records nothing once the spy is restored, though the test kept it',
    withSandbox((sandbox) => {
      const logger = spyLogger(plainLogger(), BARE);
      const stub = sandbox.stub(logger, 'error');
      expectNoLogs(logger);
      restoreLogger(logger);
      stub('a');
      expect(stub.callCount).to.equal(1);
    }),
  );

  it('that was restored in an earlier test records nothing, though that test kept it', () => {
    const logger = spyLogger(plainLogger(), BARE);
    try {
      const stub = passes(() => {
        const made = sinon.createSandbox().stub(logger, 'error');
        made.restore();
        return made;
      });
      passes(() => [stub('a'), expectNoLogs(logger)]);
      expect(stub.callCount).to.equal(1);
    } finally {
      restoreLogger(logger);
    }
  });

  it('on a method that makes children leaves no trace when it is restored after the spy', () => {
    const logger = { ...plainLogger(), child: plainLogger };
    const before = descriptorsOf(logger);
    const sandbox = sinon.createSandbox();
    passes(() => sandbox.stub(spyLogger(logger, BARE), 'child'));
    sandbox.restore();
    expectUntouched(logger, before);
  });

  it('that is still on goes on being seen in the next test', () => {
    const logger = spyLogger(plainLogger(), BARE);
    const stub = sinon.createSandbox().stub(logger, 'error');
    try {
      for (const message of ['a', 'b']) {
        passes(() => [logger.error(message), expectLogs(logger).exactly([message])]);
      }
      expect(stub.callCount).to.equal(2);
    } finally {
      stub.restore();
      restoreLogger(logger);
    }
  });

  it(
    'is put on while a stream is watched too',
    withSandbox((sandbox) => {
      const logger = spyLogger(plainLogger(), BARE);
      logStream();
      sandbox.stub(logger, 'error');
      logger.error('a');
      expectLogs().exactly(['a']);
    }),
  );

  it('from the sandbox option is watched, though that sandbox is older than the library', () => {
    const sandbox = new (sinon.createSandbox().constructor)();
    passes(() => {
      const logger = spyLogger(plainLogger(), { sandbox });
      sandbox.replace(logger, 'error', nothing);
      logger.error('a');
      sandbox.restore();
      expectLogs(logger).exactly(['a']);
    });
  });

  it('of a tool that is not watched is met at the next await', () =>
    passes(async (logger) => {
      const spy = jestMock.spyOn(logger, 'error').mockImplementation(nothing);
      await Promise.resolve();
      logger.error('a');
      spy.mockRestore();
      expectLogs(logger).exactly(['a']);
    }));
});

describe('a method that is replaced by hand', () => {
  const hides = (key, check, options?) => () => {
    const logger = spyLogger({ ...plainLogger(), log() {}, write() {}, child() {} }, options);
    logger[key] = nothing;
    check(logger);
  };
  const noErrors = (logger) => expectLogs(logger).error.never().verify();

  it('blinds only the checks on its own level', () => {
    refuses('The method error of the logger was replaced', hides('error', noErrors));
    passes(hides('warn', noErrors));
  });

  it('blinds every level if it is log, or a way in of an adapter', () => {
    refuses('The method log of the logger was replaced', hides('log', noErrors));
    const adapter = {
      levels: () => ({ warn: 'warn', error: 'error' }),
      read: () => ({ message: '' }),
      attach: (logger, spy) => spy.wrap(logger, 'write', (_, __, proceed) => proceed()),
    };
    refuses('The method write of the logger was replaced', hides('write', noErrors, { adapter }));
  });

  it('by the real one blinds nothing if it does not log', () =>
    passes(() => {
      const logger = { ...plainLogger(), child() {} };
      const { child } = logger;
      spyLogger(logger).child = child;
      noErrors(logger);
    }));

  it("blinds nothing if it only sets the logger's level", () =>
    passes(() => {
      const logger = spyLogger(loglevel.getLogger('replaced by hand'));
      logger.setLevel = nothing;
      noErrors(logger);
    }));

  it('blinds nothing if it does not log', () => {
    for (const key of ['write', 'child']) passes(hides(key, noErrors));
  });

  it('by what is no function is a usage error', () =>
    refuses('The method error of the logger was replaced', (logger) => {
      logger.error = undefined;
      expect(logsOf(logger).length).to.equal(0);
    }));

  it('by the real one is a usage error, and is spied again', () =>
    refuses('Restore earlier mocks', () => {
      const logger = plainLogger();
      const { error } = logger;
      spyLogger(logger).error = error;
      expectNoLogs(logger);
    }));
});

describe('failOn spares a call that is swallowed by a mock', () => {
  let sandbox;
  beforeEach(() => (sandbox = sinon.createSandbox()));
  afterEach(() => sandbox.restore());

  it("on the logger's prototype", () => {
    class Logger {
      error() {}
    }
    const body = () => {
      const logger = spyLogger(new Logger(), BARE);
      sandbox.stub(Logger.prototype, 'error');
      logger.error('a');
      expect(logsOf(logger).messages).to.deep.equal(['a']);
    };
    passes(body, { failOn: 'warn' });
  });

  it("on every method of the logger's prototype", () => {
    const prototype = plainLogger();
    const body = () => {
      const logger = spyLogger(Object.create(prototype), BARE);
      expect(sandbox.stub(prototype)).to.equal(prototype);
      logger.error('a');
      expect(logsOf(logger).messages).to.deep.equal(['a']);
    };
    passes(body, { failOn: 'warn' });
  });

  it('that was assigned to a method of pino', async () => {
    const body = async () => {
      const logger = spyLogger(makePino().logger, BARE);
      logger.error = nothing;
      await withLogSandbox(async () => {
        logger.error('a');
        expect(logsOf(logger).messages).to.deep.equal(['a']);
      });
    };
    await passes(body, { failOn: 'warn' });
  });
});

it('a sinon.mock that is verified, and so restored, does not hide a later call', () =>
  passesInMocha((library) => {
    it('passes', () => {
      const logger = library.spyLogger(plainLogger(), BARE);
      const whole = sinon.mock(logger);
      whole.expects('error');
      logger.error('a');
      whole.verify();
      logger.error('b');
      library.expectLogs(logger).exactly(['a', 'b']);
    });
  }));
