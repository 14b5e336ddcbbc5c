import { once } from 'node:events';
import fs from 'node:fs';
import { PassThrough } from 'node:stream';
import {
  expectLogs,
  expectNoLogs,
  logsOf,
  logStream,
  restoreLogger,
  watchLogFile,
  watchStream,
  withLogSandbox,
} from 'expect-logs';
import { expect, fails, passes, refuses } from '../support/checks';
import { echoed } from '../support/echoed';
import { newFile } from '../support/folders';

const [HEAD, TAIL] = ['{"level":50,"msg":"lo', 'st"}\n'];

describe('a line with no line break yet', () => {
  it('keeps its record while nothing changes, and when it gains only that', () =>
    passes(() => {
      const stream = logStream();
      stream.write('INFO up');
      const [first] = logsOf(stream).records;
      expect(logsOf(stream).records[0]).to.equal(first);
      stream.write('\n');
      expect(logsOf(stream).records).to.have.members([first]);
    }));

  it('is read again when it ends, if parse had thrown on it', () =>
    refuses('on which parse threw', () => {
      const stream = logStream({ parse: () => expect.fail() });
      stream.write('odd');
      expect(logsOf(stream).messages).to.deep.equal(['odd']);
      stream.write('\n');
      expectLogs(stream);
    }));

  it('is no longer waited on once broken JSON has its line break', () =>
    passes(async () => {
      const stream = logStream();
      stream.write(`{"level":30,"msg":"up"}${HEAD}`);
      expect(logsOf(stream)).to.have.length(2);
      stream.write('\n');
      // The time limit is longer than the spec's own, so only an early verdict passes.
      await expectLogs(stream).atLeast(2).eventually({ timeout: 100_000 });
    }));

  for (const [text, rest, wanted] of [
    [HEAD, TAIL, 'lost'],
    [` ${HEAD}`, TAIL, 'lost'],
    ['saved {', 'next\n', 'next'],
  ]) {
    it(`goes on into a block only if it is JSON: ${text}`, () =>
      passes(() => {
        const stream = logStream();
        stream.write(text);
        expectLogs(stream)
          .exactly([new RegExp(`^${wanted}$`)])
          .during(() => stream.write(rest));
        expect(logsOf(stream)).to.have.length(2);
      }));
  }

  it('is ended by clear(), even if it is JSON', () =>
    passes(() => {
      const path = newFile();
      const file = watchLogFile(path);
      fs.appendFileSync(path, HEAD);
      file.clear();
      fs.appendFileSync(path, TAIL);
      expect(file.messages).to.deep.equal(['st"}']);
    }));

  it('is ended by the end of a sandbox', () => {
    const path = newFile();
    using file = watchLogFile(path);
    withLogSandbox(() => fs.appendFileSync(path, 'INFO first'));
    withLogSandbox(() => {
      fs.appendFileSync(path, 'INFO second');
      expect(file.messages).to.deep.equal(['second']);
    });
  });

  for (const [name, open] of Object.entries({
    logStream: () => [logStream()].flatMap((stream) => [stream, stream]),
    watchStream: () => [new PassThrough()].flatMap((stream) => [stream, watchStream(stream)]),
  })) {
    it(`is an error if its last character is cut when a ${name} ends`, () =>
      refuses('bytes that are not valid utf-8', async () => {
        const [stream, source] = open();
        stream.end(Buffer.from('é').subarray(0, 1));
        await once(stream, 'close');
        expectNoLogs(source);
      }));
  }
});

describe('the live output of a text source', () => {
  const format = '{level} {message}';
  const liveOf = (...writes) =>
    echoed(
      () => {
        const stream = logStream();
        for (const write of writes) {
          if (typeof write === 'string') stream.write(write);
          else write(stream);
        }
      },
      { format },
    );
  const mark = () => process.stderr.write('mark\n');
  const look = (stream) => logsOf(stream).length;

  it('has each line as it comes', () =>
    expect(liveOf('INFO a\n', mark, 'WARN b\n')).to.deep.equal(['INFO a', 'mark', 'WARN b']));

  it('has an object of several lines once, when it is whole', () => {
    const writes = ['{\n', mark, '  "level": "warn",\n', '  "msg": "a"\n}\n', mark];
    expect(liveOf(...writes)).to.deep.equal(['mark', 'WARN a', 'mark']);
  });

  it('has a line that was looked at too early once, as it ended', () =>
    expect(liveOf('INFO a', look, 'b', mark, 'c\n')).to.deep.equal(['mark', 'INFO abc']));

  it('has an unfinished line when the source closes', () =>
    expect(liveOf('INFO a', look, mark)).to.deep.equal(['mark', 'INFO a']));

  it('is written to the file option as well', () => {
    const file = newFile();
    passes(() => logStream().write('INFO a\n'), { file: { path: file, format } });
    expect(fs.readFileSync(file, 'utf8')).to.equal('[outside any test] INFO a\n');
  });
});

describe('a text source', () => {
  it('makes no record of blank lines, and gives them to no parse', () =>
    passes(() => {
      const stream = logStream({ parse: (line) => ({ message: `<${line}>` }) });
      stream.write(' \t\na\n');
      expectLogs(stream).exactly(['<a>']);
    }));

  it('records nothing once it is closed', () =>
    passes(() => {
      const stream = logStream();
      stream.write('a\n');
      restoreLogger(stream);
      stream.write('b\n');
      expectLogs().exactly(['a']);
    }));

  it('takes text as it is, whatever its encoding', () =>
    passes(() => {
      const stream = logStream({ encoding: 'latin1' });
      stream.write('é\n');
      expect(logsOf(stream).messages).to.deep.equal(['é']);
    }));

  it('reports the failure of a logStream', () =>
    refuses('The stream failed with Error: broke', async () => {
      const stream = logStream().destroy(new Error('broke'));
      await new Promise((resolve) => stream.on('close', resolve));
      expectNoLogs(stream);
    }));

  it('reports at once that a watched stream has failed', () =>
    refuses('The stream failed with Error: broke', () => {
      const stream = new PassThrough();
      expectNoLogs(watchStream(stream));
      stream.destroy(new Error('broke')).on('error', () => {});
    }));

  it('refuses a stream that failed before, with the cause', () => {
    const stream = new PassThrough().on('error', () => {}).destroy(new Error('broke'));
    refuses('has failed with Error: broke, so', () => watchStream(stream));
  });

  it('reads what a flowing stream has buffered, and leaves no listener', () => {
    const stream = Object.assign(new PassThrough(), { _handle: null });
    const before = stream.eventNames().map((it) => [it, stream.listenerCount(it)]);
    stream.write('a\n');
    passes(() => void expectLogs(watchStream(stream)).exactly(['a']));
    const after = stream.eventNames().map((it) => [it, stream.listenerCount(it)]);
    expect(after).to.deep.equal(before);
  });

  it('advises waiting when it has nothing', () =>
    fails('A writer may still hold its lines', () => void expectLogs(logStream())));

  it('is named in the error for a wrong option', () => {
    refuses('logStream() has no option', () => logStream({ a: 1 }));
    refuses('watchStream() has no option', () => watchStream(new PassThrough(), { a: 1 }));
    refuses('watchLogFile() has no option', () => watchLogFile('a', { a: 1 }));
  });
});

describe('a watched file', () => {
  it("is read from its end if it is told from: 'end'", () =>
    passes(() => void expectNoLogs(watchLogFile(newFile('old\n'), { from: 'end' }))));

  it('cannot be a device, or have a zero in its path', () => {
    if (process.platform !== 'win32')
      refuses('a pipe or a device', () => watchLogFile('/dev/null'));
    for (const path of ['a\0', '\0a']) refuses('takes a path', () => watchLogFile(path));
  });

  it('is read on after a line that could not be read', () => {
    const path = newFile();
    using file = watchLogFile(path);
    withLogSandbox(() => {
      fs.appendFileSync(path, Buffer.from([0xff, 0x41, 0x0a]));
      expect(() => file.messages).to.throw('not valid utf-8');
    });
    withLogSandbox(() => {
      fs.appendFileSync(path, 'INFO a\n');
      expectLogs(file).exactly(['a']);
    });
  });

  it('gives each line once to a parse that runs a check', () =>
    passes(() => {
      const path = newFile();
      const lines = [];
      const file = watchLogFile(path, { parse: (line) => void lines.push([line, file.length]) });
      fs.appendFileSync(path, 'a\nb\n');
      expect(file.messages).to.deep.equal(['a', 'b']);
      expect(lines.map(([line]) => line)).to.deep.equal(['a', 'b']);
    }));

  it('does not keep the process alive', () =>
    passes(() => {
      const watchers = () => process.getActiveResourcesInfo().filter((it) => /FSEvent/.test(it));
      const before = watchers();
      watchLogFile(newFile());
      expect(watchers()).to.deep.equal(before);
    }));

  it('goes on in UTF-16 from an odd place', () =>
    passes(() => {
      const bytes = Buffer.from(`\ufeff${'a'.repeat(200)}\nINFO b\n`, 'utf16le');
      const path = newFile(bytes.subarray(0, 405));
      const file = watchLogFile(path);
      fs.appendFileSync(path, bytes.subarray(405));
      expect(file.output).to.deep.equal(['INFO::b']);
    }));
});
