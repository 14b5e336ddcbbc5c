import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import {
  expectLogs,
  expectNoLogs,
  logsOf,
  watchOutput,
  watchWarnings,
  withLogSandbox,
} from 'expect-logs';
import pino from 'pino';
import sinon from 'sinon';
import { expect, fails, passes, refuses, wait } from '../support/checks';
import { inMocha, passesInMocha } from '../support/in-process';
import { sink } from '../support/loggers';

const { emitWarning: earlierEmitWarning } = process;
const nextTick = () => new Promise((resolve) => process.nextTick(resolve));

describe("what watchOutput() lets through to the process's streams", () => {
  /** What is recorded and what is printed, when both streams are written to. */
  function outcomeWith(options) {
    const stubs = [process.stdout, process.stderr].map((it) => sinon.stub(it, 'write'));
    try {
      const recorded = passes(() => {
        const output = watchOutput(undefined, options);
        process.stdout.write('out\n');
        process.stderr.write('err\n');
        return output.messages;
      });
      return { recorded, printed: stubs.flatMap((stub) => stub.args.flat()).join('') };
    } finally {
      for (const stub of stubs) stub.restore();
    }
  }

  for (const [options, recorded, printed] of [
    [{}, ['out', 'err'], 'out\nerr\n'],
    [{ passthrough: false }, ['out', 'err'], ''],
    [{ passthrough: false, only: 'stdout' }, ['out'], 'err\n'],
    [{ passthrough: false, only: 'stderr' }, ['err'], 'out\n'],
  ]) {
    it(`follows ${JSON.stringify(options)}`, () =>
      expect(outcomeWith(options)).to.deep.equal({ recorded, printed }));
  }
});

describe('watchOutput() sees', () => {
  const quiet = (options) => watchOutput(undefined, { passthrough: false, ...options });

  it('a write to either descriptor', () =>
    passes(() => {
      expectLogs(quiet()).exactly(['one', 'two']);
      fs.writeSync(1, 'one\n');
      fs.writeSync(2, 'two\n');
    }));

  it('a write that was bound before the watch', () => {
    const write = process.stderr.write.bind(process.stderr);
    passes(() => void [expectLogs(quiet()).exactly(['bound']), write('bound\n')]);
  });

  it('what the program pipes, and leaves no listener on that', async () => {
    const source = Readable.from(['piped\n']).compose(async function* (chunks) {
      yield* chunks;
    });
    await passes(async () => {
      expectLogs(quiet({ only: 'stderr' })).exactly(['piped']);
      source.pipe(process.stderr);
      await once(source, 'end');
    });
    expect(source.listenerCount('data')).to.equal(0);
  });

  it("a test's output, and not that of Mocha's reporter", () =>
    passesInMocha(({ expectLogs: expects, watchOutput: watch }) => {
      let output;
      before(() => void (output = watch(undefined, { only: 'stderr', passthrough: false })));
      it('prints', function () {
        expects(output).exactly(['from the test']);
        process.stderr.write('from the test\n');
        // Mocha's own code makes this call, as it does those of a reporter.
        this.test.parent.eachTest(() => process.stderr.write('from Mocha\n'));
      });
    }));

  it('a child on one stream in the sandbox that started it alone', () => {
    using output = quiet({ only: 'stderr' });
    const spawnWith = (stdio) => () => {
      expectNoLogs(output);
      spawnSync(process.execPath, ['--version'], { stdio });
    };
    refuses('A child process shares', spawnWith([null, 'ignore', 'inherit']));
    passes(spawnWith('ignore'));
  });

  it('under the name of its stream', () => {
    const parse = () => expect.fail();
    const body = (only) => () => void [expectLogs(quiet({ only, parse })), fs.writeSync(2, 'a\n')];
    refuses("The process's stderr has the line", body('stderr'));
    refuses("The process's output has the line", body(undefined));
  });
});

describe("a logger's watched output", () => {
  it('is apart for concurrent sandboxes, and lets the other one through', async () => {
    const stream = sink();
    const logger = pino(stream);
    const watching = withLogSandbox(async () => {
      expectLogs(watchOutput(logger, { passthrough: false })).exactly(['mine']);
      await wait(2);
      logger.info('mine');
    });
    await Promise.all([watching, withLogSandbox(async () => logger.info('theirs'))]);
    expect(stream.lines).to.have.length(1);
  });

  it('has what a sandbox inside its own logs', () =>
    passes(() => {
      const logger = pino(sink());
      expectLogs(watchOutput(logger)).once();
      withLogSandbox(() => logger.info('a'));
    }));

  it('names itself and the likely causes', () => {
    fails('may have a higher threshold', () => void expectLogs(watchOutput(pino(sink()))));
    refuses('takes a logger of pino, winston, bunyan or log4js', () => watchOutput({}));
    refuses('watchOutput() has no option', () => watchOutput(undefined, { a: 1 }));
    fails("from the logger's output", (other) => {
      const logger = pino(sink());
      watchOutput(logger);
      logger.info('a');
      expectLogs(other).with('a');
    });
  });
});

describe('a watched warning', () => {
  let printers, printed, heard;
  const listener = (warning) => heard.push(warning);
  beforeEach(() => {
    [printers, printed, heard] = [process.listeners('warning'), [], []];
    // Node's own printer is known by this name.
    process.removeAllListeners('warning').on('warning', function onWarning({ message }) {
      printed.push(message);
    });
  });
  afterEach(() => {
    process.removeAllListeners('warning');
    for (const printer of printers) process.on('warning', printer);
  });

  for (const [how, emit] of Object.entries({
    'as a method': (...args) => process.emitWarning(...args),
    'by an earlier reference': earlierEmitWarning,
  })) {
    it(`is printed only with passthrough, and unless muted, ${how}`, () =>
      passes(async () => {
        const warnings = watchWarnings();
        emit('silent');
        await nextTick();
        watchWarnings({ passthrough: true });
        expectLogs(warnings).with('muted').muted();
        emit('muted');
        emit('printed');
        await nextTick();
        expect([warnings.messages, printed]).to.eql([['silent', 'muted', 'printed'], ['printed']]);
        expect(warnings.records[0].args).to.have.length(1);
      }));
  }

  it('is to a listener what Node would have made', async () => {
    function maker(...args) {
      process.emitWarning('a', ...args);
    }
    const forms = [
      [],
      ['Type'],
      ['Type', 'CODE'],
      ['Type', maker],
      [maker, 'CODE'],
      ['Type', 'CODE', maker],
      [{ type: 'Type', code: 'CODE', detail: 'more' }],
      [{ detail: 1 }],
    ];
    const emitAll = async () => {
      for (const args of forms) maker(...args);
      await nextTick();
      return heard.splice(0).map((it) => [{ ...it }, / at maker/.test(it.stack)]);
    };
    process.on('warning', listener);
    const plain = await emitAll();
    expect(await passes(() => [watchWarnings(), emitAll()][1])).to.deep.equal(plain);
  });

  it('is refused by Node for a wrong type or code, and makes no record', () =>
    passes(() => {
      expectNoLogs(watchWarnings());
      for (const args of [[1], ['Type', 1], [{ code: {} }]])
        expect(() => process.emitWarning('a', ...args)).to.throw('must be of type string');
    }));

  it('reaches no listener if it is a deprecation that Node was told to drop', async () => {
    process.on('warning', listener);
    const emitBoth = async () => {
      expectLogs(watchWarnings()).twice();
      for (const type of ['DeprecationWarning', 'Other']) process.emitWarning('a', type);
      await nextTick();
    };
    process.noDeprecation = true;
    await passes(emitBoth).finally(() => delete process.noDeprecation);
    await passes(emitBoth);
    expect(heard.map(({ name }) => name)).to.eql(['Other', 'DeprecationWarning', 'Other']);
  });

  it('is no other event, and emit says whether anyone listened', () =>
    passes(() => {
      const warnings = watchWarnings();
      const error = new Error('a');
      expect(process.emit('other', error)).to.equal(false);
      expect(process.emit('warning', 'text')).to.equal(true);
      expect(process.emit('warning', error)).to.equal(false);
      process.on('warning', listener);
      expect(process.emit('warning', error)).to.equal(true);
      expect(logsOf(warnings).messages).to.deep.equal(['a', 'a']);
    }));

  it('is waited for, if an earlier reference emits it at the very end', () =>
    fails('found 1', async () => void [expectNoLogs(watchWarnings()), earlierEmitWarning('a')]));

  it("is held against its own test's watch, when a later one sees it", async () => {
    const { failures } = await inMocha((library) => {
      library.configureLogs({ late: 'blame' });
      let release, work;
      const released = new Promise((resolve) => (release = resolve));
      it('early', () => {
        library.expectNoLogs(library.watchWarnings());
        work = released.then(() => process.emitWarning('a'));
      });
      it('next', () => [library.watchWarnings(), release(), work][2]);
    });
    expect(failures.join()).to.include('"early" had ended, expected no logs');
  });

  it('has a source that names itself and the likely cause', () => {
    fails('only once in a process', () => void expectLogs(watchWarnings()));
    refuses('watchWarnings() has no option', () => watchWarnings({ a: 1 }));
  });
});
