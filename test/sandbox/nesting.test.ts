import {
  assertLogged,
  captureLogs,
  configureLogs,
  createLogSandbox,
  expectLogs,
  expectNoLogs,
  LogUsageError,
  logsOf,
  logStream,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import { expect, fails, passes, refuses, thrown, wait } from '../support/checks';
import { plainLogger } from '../support/loggers';

describe('a sandbox inside another', () => {
  it('leaves an inherited failOn to the outer one, whose checks may match later', () =>
    passes(
      (logger) => {
        withLogSandbox(() => logger.warn('a'));
        expectLogs(logger).warn.once();
      },
      { failOn: 'warn' },
    ));

  it('leaves it a record that none of them matches', () =>
    fails('failOn', (logger) => withLogSandbox(() => logger.warn('a')), { failOn: 'warn' }));

  it('has the last word on the records that its own failOn has judged', () =>
    passes((logger) => withLogSandbox(() => logger.warn('a'), { failOn: 'error' }), {
      failOn: 'warn',
    }));

  it('enforces a failOn of its own', () =>
    fails('failOn', (logger) => withLogSandbox(() => logger.warn('a'), { failOn: 'warn' })));

  it('is muted by a check of the outer one', () =>
    passes(() => {
      const logger = spyLogger(plainLogger());
      expectLogs(logger).warn.muted();
      withLogSandbox(() => logger.warn('a'));
      expect(logger.calls).to.deep.equal([]);
    }));

  it('adds its masked keys to those around it', () => {
    const body = (logger) =>
      withLogSandbox(() => [logger.info('a', { pin: 'one1', key: 'two2' }), expectNoLogs()], {
        mask: { keys: ['key'] },
      });
    expect(fails('found 1', body, { mask: { keys: ['pin'] } }).message).not.to.match(/one1|two2/);
  });

  it('shows what no mask names, when each mask has one kind of list', () => {
    const body = (logger) =>
      withLogSandbox(() => [logger.info('one1 three3', { key: 'two2' }), expectNoLogs()], {
        mask: { keys: ['key'] },
      });
    const { message } = fails('three3', body, { mask: { values: ['one1'] } });
    expect(message).not.to.match(/one1|two2/);
  });

  it("shows an error's logs once", () => {
    const body = (logger) => withLogSandbox(() => [logger.info('a'), expect.fail('own')]);
    expect(thrown(Error, 'own', () => passes(body)).stack.match(/Logs:/g)).to.have.length(1);
  });

  it('gives the outer one what its work logs after it has ended', () =>
    passes(async (logger) => {
      let work;
      withLogSandbox(() => void (work = wait(1).then(() => logger.info('a'))));
      await work;
      expectLogs(logger).once();
    }));

  it('by hand that is closed twice is checked once', () =>
    passes((logger) => {
      const sandbox = createLogSandbox({ failOn: 'warn' });
      logger.warn('a');
      sandbox.discard();
      expect(sandbox.close()).to.equal(undefined);
    }));

  it('that is still running has none of its checks settled', async () => {
    let block;
    const { message } = refuses('still running', (logger) => {
      block = withLogSandbox(() => [expectLogs(logger).once(), wait(1)][1]);
    });
    expect(message).not.to.include('expected 1');
    await block;
  });
});

describe('concurrent sandboxes', () => {
  it("do not rely on each other's sources", () =>
    Promise.all([
      withLogSandbox(() => [spyLogger(), wait(5)][1]),
      thrown(LogUsageError, /source/, () => withLogSandbox(async () => void expectNoLogs())),
    ]));

  it('stop relying on a source that a sibling holds, once they have released it', async () => {
    const logger = plainLogger();
    const released = async () => {
      captureLogs(logger)[Symbol.dispose]();
      expectNoLogs();
    };
    await Promise.all([
      withLogSandbox(() => [spyLogger(logger), wait(5)][1]),
      thrown(LogUsageError, /source/, () => withLogSandbox(released)),
    ]);
  });

  it('each have their own lines of a stream that is opened around them', () =>
    passes(() => {
      const stream = logStream();
      const writes = (message) => async () => {
        await wait(1);
        stream.write(`INFO ${message}\n`);
        expectLogs(stream).exactly([message]);
      };
      return Promise.all([withLogSandbox(writes('a')), withLogSandbox(writes('b'))]);
    }));

  it('keep the lines of a stream from each other', async () => {
    let stream;
    await Promise.all([
      withLogSandbox(async () => {
        stream = logStream();
        await wait(5);
        expectLogs(stream).once();
      }),
      withLogSandbox(async () => [spyLogger(), expectNoLogs(), stream.write('INFO a\n')]),
    ]);
  });
});

it('a callback that has lost its context declares its check in the one open block', async () => {
  let release;
  const outsider = new Promise((resolve) => (release = resolve)).then((logger) => {
    expectLogs(logger).once();
  });
  await fails('expected 1 log', (logger) => [release(logger), outsider][1]);
});

describe('failOn', () => {
  it('asks allow only about records that would break it', () => {
    const asked = [];
    const allow = (message) => asked.push(message) > 0;
    const body = (logger) => {
      expectLogs(logger).with('expected');
      for (const message of ['expected', 'loose']) logger.warn(message);
      logger.info('mild');
    };
    passes(body, { failOn: 'warn', allow });
    expect(asked).to.deep.equal(['loose']);
  });

  it('is not troubled by a dropped record below it', () =>
    passes((logger) => logger.debug('a'), { failOn: 'warn', level: 'info' }));

  it('says how to cover a record', () =>
    fails('cover it with optional() or the allow option', (logger) => logger.warn('a'), {
      failOn: 'warn',
    }));

  it('sees a line that was matched, and then turned out more severe', () =>
    fails(
      'failOn',
      () => {
        const stream = logStream();
        stream.write('{"msg":"a"');
        expectLogs(stream).with('a').verify();
        stream.write(',"level":"error"}\n');
        expect(logsOf(stream).records[0].level).to.equal('error');
      },
      { failOn: 'warn' },
    ));
});

describe('a line that goes on after a check has matched it', () => {
  const strict = { failOn: 'warn' };
  const goesOn = (line, rest) => () => {
    const stream = logStream();
    stream.write(line);
    assertLogged(stream, 'any', /a/);
    const [{ time }] = logsOf(stream).records;
    stream.write(rest);
    expect(logsOf(stream).records.map((it) => it.time)).to.deep.equal([time]);
  };

  it('stays matched at the same level', () =>
    passes(goesOn('WARN a\n', '    at run (app.js:1:1)\n'), strict));

  it('meets failOn at a higher one', () =>
    fails('failOn', goesOn('Error: a\n', '    at run (app.js:1:1)\n\nNode.js v20.1.0\n'), strict));
});

it('an error of a call names that call', () => {
  thrown(LogUsageError, 'withLogSandbox() needs a function', () => withLogSandbox(7));
  for (const [name, call] of Object.entries({
    withLogSandbox: (options) => withLogSandbox(() => {}, options),
    createLogSandbox,
    configureLogs,
    spyLogger: (options) => spyLogger(undefined, options),
  })) {
    thrown(LogUsageError, `${name}() has no option`, () => call({ wrong: true }));
  }
});
