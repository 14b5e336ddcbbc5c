import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import {
  configureLogs,
  expectLogs,
  expectNoLogs,
  logsOf,
  logStream,
  LogUsageError,
  restoreAll,
  spyLogger,
  watchLogFile,
  withLogSandbox,
} from 'expect-logs';
import { expect, fails, newFolder, passes, refuses, thrown, wait } from '../support/helpers';

describe('in a corner of matching,', () => {
  afterEach(restoreAll);

  it('inAnyOrder finds an assignment that takes a second round', () =>
    passes((logger) => {
      for (const message of '0123') logger.info(message);
      expectLogs(logger).inAnyOrder([/[02]/, /[13]/, /[01]/, /0/]);
    }));

  it('inAnyOrder tells steps with the same text apart', () => {
    const steps = ['info', 'warn'].map((level) => ({ level, message: 'a' }));
    const body = (second) => (logger) => {
      logger.info('a');
      logger[second]('a');
      expectLogs(logger).inAnyOrder(steps);
    };
    passes(body('warn'));
    fails('step 2 never came', body('info'));
  });

  it('inAnyOrder matches part of a plain line that stands among JSON', () =>
    passes(() => {
      const stream = logStream();
      stream.write('{"level":30,"msg":"a"}\nserver is up\n');
      expectLogs(stream).inAnyOrder(['is up', 'a']);
      expectLogs().with('server').with('up');
    }));

  it('a predicate beside a level sees the records in log order', () =>
    passes((logger) => {
      const seen = [];
      const message = (text) => seen.push(text) > 0 && text !== 'a';
      for (const text of 'abc') logger.info(text);
      expectLogs(logger)
        .inOrder(['b', { level: 'info', message }])
        .verify();
      expect(seen).to.deep.equal(['a', 'b', 'c']);
    }));

  it('one predicate answers for a name and for a message apart', () =>
    fails('found none', (logger) => {
      const isDb = (text) => text === 'db';
      logger.child({ name: 'db' }).info('up');
      expectLogs(logger).with({ name: isDb, message: isDb });
    }));

  it('an Error class of another realm matches by name, and matches only errors', () => {
    const body = (value) => (logger) => {
      logger.info('a', value);
      expectLogs(logger).withArgs('a', runInNewContext('TypeError'));
    };
    passes(body(new TypeError()));
    for (const value of [new RangeError(), null, TypeError.prototype])
      fails('found none', body(value));
  });

  it('an instance that cannot be compared matches nothing', () =>
    fails('found none', (logger) => {
      class Box {}
      const get = () => expect.fail('unreadable');
      logger.info('a', Object.defineProperty(new Box(), 'size', { enumerable: true, get }));
      expectLogs(logger).withArgs('a', Object.assign(new Box(), { size: 1 }));
    }));

  it("one logger's own level ranks the records of another", () => {
    const body = (level) => (logger) => {
      spyLogger({ audit() {} }, { levels: { audit: { level: 'audit', rank: 35 } } });
      logger[level]('a');
      expectNoLogs('audit');
      expectLogs().level('audit').never();
    };
    passes(body('info'));
    fails('no logs at audit or above, found 1', body('warn'));
  });

  it("failOn 'any' reaches down to trace", () =>
    fails("failOn is 'any'", (logger) => logger.trace('a'), { failOn: 'any' }));

  it('a contradiction is thrown where it is written', () =>
    passes((logger) =>
      thrown(LogUsageError, 'both info and warn', () => expectLogs(logger).info.warn),
    ));

  it('a failure points at the first line of its chain', () => {
    const error = fails('found none', (logger) => {
      const start = () => expectLogs(logger);
      start().info.with('a');
    });
    expect(error.stack).to.match(/\n +at start /);
  });

  it('a negative check on defined values passes', () =>
    passes((logger) => {
      logger.info('a', { id: 1 });
      expectNoLogs('any', { fields: { id: 2 } });
      expectNoLogs('any', ['a', undefined]);
    }));

  it('a rule cannot pass on a file that never existed', () =>
    refuses('never existed', () => {
      expectLogs(watchLogFile(join(newFolder(), 'none.log'))).satisfy((all) => all.length === 0);
    }));

  it("another source's levels do not vouch for lines that show none", () =>
    refuses('no line of the stream shows one', (logger) => {
      logger.info('a');
      logStream().write('something broke\n');
      expectNoLogs('warn');
    }));

  it('a record dropped just before a block does not count against it', () =>
    passes((logger) => {
      configureLogs({ level: 'info' });
      logger.debug('dropped');
      expect(expectNoLogs(logger).during(() => 'done')).to.equal('done');
    }));

  it('with no sandbox, a block that clears is still checked', () => {
    const logger = spyLogger();
    const block = () => [logsOf(logger).clear(), logger.warn('late')];
    expect(() => expect(block).not.to.log('late')).to.throw('found 1');
  });

  it('a record of no concurrent sandbox can break a rule', async () => {
    const logger = spyLogger();
    const stray = wait(1).then(() => logger.warn('stray'));
    const [{ reason }] = await Promise.allSettled([
      withLogSandbox(async () => [expectLogs(logger).satisfy((all) => !all.length), await stray]),
      withLogSandbox(() => stray),
    ]);
    expect(reason.message).to.include('returned false for');
  });

  it('eventually waits for a cut line, also beside a whole one', () =>
    passes(async () => {
      const stream = logStream();
      stream.write('{"level":30,"msg":"a"}\n{"level":30,"msg":"b');
      wait(20).then(() => stream.write('c"}\n'));
      const records = await expectLogs(stream).twice().eventually({ timeout: 20_000 });
      expect(records.map(({ message }) => message)).to.deep.equal(['a', 'bc']);
    }));
});
