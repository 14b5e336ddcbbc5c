import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import bunyan from 'bunyan';
import { expectLogs, expectNoLogs, restoreAll, watchLogFile, withLogSandbox } from 'expect-logs';
import log4js from 'log4js';
import pino from 'pino';
import pretty from 'pino-pretty';
import winston from 'winston';
import { expect, fails, passes, refuses } from '../support/checks';
import { newFolder } from '../support/folders';

describe('watchLogFile', () => {
  let path;
  beforeEach(() => (path = join(newFolder(), 'mon café.log')));
  const append = (content) => fs.appendFileSync(path, content);
  const test = (title, body) => it(title, () => passes(body));

  const winstonFile = (format) => {
    const logger = winston.createLogger({
      format,
      transports: [new winston.transports.File({ filename: path })],
    });
    return [
      (error) => logger.info('saved', { id: 7 }).error('failed', error),
      () => logger.close(),
    ];
  };
  const likePino = (logger) => (error) => [
    logger.info({ id: 7 }, 'saved'),
    logger.error(error, 'failed'),
  ];

  for (const [name, open] of Object.entries({
    pino: () => [likePino(pino(pino.destination({ dest: path, sync: false })))],
    'pino-pretty': () => [likePino(pino(pretty({ destination: path, colorize: true })))],
    bunyan: () => [likePino(bunyan.createLogger({ name: 'app', streams: [{ path }] }))],
    winston: () => winstonFile(winston.format.json()),
    'winston simple': () =>
      winstonFile(winston.format.combine(winston.format.colorize(), winston.format.simple())),
    log4js: () => {
      log4js.configure({
        appenders: { file: { type: 'file', filename: path } },
        categories: { default: { appenders: ['file'], level: 'info' } },
      });
      const logger = log4js.getLogger('app');
      return [
        (error) => [logger.info('saved {"id":7}'), logger.error('failed', error)],
        () => log4js.shutdown(),
      ];
    },
  })) {
    test(`reads what ${name} writes`, async () => {
      const logs = watchLogFile(path);
      const [write, close] = open();
      write(new TypeError('boom'));
      await expectLogs(logs)
        .exactly([
          { level: 'info', message: /^saved$/, fields: { id: 7 } },
          { level: 'error', message: /^failed/, error: TypeError },
        ])
        .eventually({ timeout: 20_000 });
      expectLogs(logs).withError('boom').once();
      close?.();
    });
  }

  test('sees only what is appended, unless it is told to read from the start', () => {
    append('info: old\ninfo: caf\u00e9');
    const [logs, whole] = [
      watchLogFile(path),
      watchLogFile(pathToFileURL(path), { from: 'start' }),
    ];
    append('\ninfo: new\n');
    expect([logs.messages, whole.messages]).to.deep.equal([['new'], ['old', 'café', 'new']]);
  });

  test('can begin inside a character, and inside UTF-16', () => {
    const bytes = Buffer.from('😀\ninfo: new\n');
    append(bytes.subarray(0, 2));
    const logs = watchLogFile(path);
    append(bytes.subarray(2));
    expect(logs.messages.at(-1)).to.equal('new');

    path += '.16';
    append(Buffer.from('\ufeffinfo: old\r\n', 'utf16le'));
    const wide = watchLogFile(path);
    append(Buffer.from('info: né\r\n', 'utf16le'));
    expect(wide.messages).to.deep.equal(['né']);
  });

  it('shows a block only what it appended', () => {
    const body = (inside) => () => {
      const logs = watchLogFile(path);
      append('info: saved\n');
      expect(() => append(inside)).to.log('saved', logs);
    };
    passes(body('info: saved'));
    fails('outside the block', body('info: other\n'));
  });

  test('takes its path from LOG_PATH, else log/test.log', () => {
    const home = process.cwd();
    try {
      process.chdir(join(path, '..'));
      const usual = watchLogFile();
      process.env.LOG_PATH = path;
      const named = watchLogFile();
      fs.mkdirSync('log');
      fs.writeFileSync('log/test.log', 'a\n');
      append('b\n');
      expect([usual.messages, named.messages]).to.deep.equal([['a'], ['b']]);
    } finally {
      delete process.env.LOG_PATH;
      process.chdir(home);
    }
  });

  const CLEAN = '{"level":30,"msg":"né"}\nwarn: b\n';
  for (const [name, bytes, options] of [
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
    ['UTF-16 by the option', Buffer.from(CLEAN, 'utf16le'), { encoding: 'utf16le' }],
    ['Latin-1 by the option', Buffer.from(CLEAN, 'latin1'), { encoding: 'latin1' }],
    ['colour codes', CLEAN.replace(/.+/g, '\x1b[33m$&\x1b[0m')],
    ['blank lines', `\n  \n${CLEAN.replaceAll('\n', '\n\n')}`],
    ['no final newline', CLEAN.trimEnd()],
    ['a run of zeros', `\0\0\0${CLEAN}`],
  ]) {
    test(`reads ${name} as a clean file, byte by byte too`, () => {
      const [stepwise, whole] = [watchLogFile(path, options), watchLogFile(`${path}.2`, options)];
      fs.writeFileSync(`${path}.2`, bytes);
      for (const byte of Buffer.from(bytes)) append(Buffer.of(byte)) ?? stepwise.length;
      for (const logs of [stepwise, whole])
        expect(logs.output).to.deep.equal(['INFO::né', 'WARN::b']);
    });
  }

  test('keeps a banner above the JSON as text', () => {
    const logs = watchLogFile(path);
    append(`> app@1.0.0 start\n${CLEAN}`);
    expect(logs.output).to.deep.equal(['::> app@1.0.0 start', 'INFO::né', 'WARN::b']);
  });

  test('waits for the end of a JSON line', async () => {
    const logs = watchLogFile(path);
    append('{"level":30,"msg":');
    setTimeout(append, 30, '"a"}\n');
    const [{ message }] = await expectLogs(logs).eventually({ timeout: 1e6 });
    expect(message).to.equal('a');
  });

  test('follows a truncation, also when the file has outgrown its old size', () => {
    append('old line\n');
    const logs = watchLogFile(path);
    fs.writeFileSync(path, 'a\n');
    expect(logs.messages).to.deep.equal(['a']);
    fs.writeFileSync(path, 'a much longer line\n');
    expect(logs.messages).to.deep.equal(['a', 'a much longer line']);
  });

  for (const [how, erase] of Object.entries({
    truncate: () => fs.truncateSync(path),
    'writeFile with text': () => fs.writeFileSync(path, ''),
    'writeFile with bytes': () => fs.writeFileSync(path, Buffer.alloc(0)),
    open: () => fs.closeSync(fs.openSync(path, 'w')),
    copyFile: () => fs.copyFileSync(__filename, path),
    rename: () => fs.renameSync(path, `${path}.1`),
    unlink: () => fs.unlinkSync(path),
    rm: () => fs.rmSync(path),
    'an asynchronous writeFile': () => {
      fs.writeFile(path, '', () => {});
      while (fs.statSync(path).size > 0);
    },
    'a child process': () => execFileSync('cp', ['/dev/null', path]),
    'a child that is not awaited': () => {
      spawn('cp', ['/dev/null', path]);
      while (fs.statSync(path).size > 0);
    },
  })) {
    it(`keeps a line that ${how} erases in the same synchronous run`, () =>
      fails('lost', () => {
        const logs = watchLogFile(path);
        append('error: lost\n');
        erase();
        append('info: restarted\n');
        expectNoLogs(logs, 'warn', 'lost');
      }));
  }

  test('reads a rewrite whose text equals the old', () => {
    append('error: again\n');
    const logs = watchLogFile(path);
    fs.writeFileSync(path, 'error: again\n');
    fs.writeFileSync(path, Buffer.from('error: again\n'));
    fs.writeFileSync(`${path}.other`, 'error: elsewhere\n');
    expectLogs(logs).exactly(['again', 'again']);
  });

  for (const script of [
    'touch "$0"',
    'touch -m "$0"',
    'touch -d 2001-01-01 "$0"',
    'chmod 600 "$0"',
  ]) {
    test(`has no new text after ${script}`, () => {
      append('error: old\n'.repeat(300_000));
      expectNoLogs(watchLogFile(path));
      execFileSync('sh', ['-c', script, path]);
    });
  }

  for (const [how, rewrite] of Object.entries({
    text: (text) => fs.writeFileSync(path, text),
    bytes: (text) => fs.writeFileSync(path, Buffer.from(text)),
    'a promise': (text) => fs.promises.writeFile(path, text),
    'a callback': (text) => new Promise((resolve) => fs.writeFile(path, text, resolve)),
  })) {
    test(`takes only the rest for new, when writeFile gives the old text and more, by ${how}`, async () => {
      append('error: old\n');
      expectLogs(watchLogFile(path)).exactly(['a', 'b']);
      await rewrite('error: old\ninfo: a\n');
      await rewrite('error: old\ninfo: a\ninfo: b\n');
    });
  }

  test('reads all of a file that was emptied and then given its old text and more', () => {
    expectLogs(watchLogFile(path)).exactly(['a', 'a', 'b']);
    append('a\n');
    fs.writeFileSync(path, '');
    append('a\nb\n');
  });

  it('reads a file that has been rotated ten times, and refuses past a hundred', () => {
    const rotating = (times) => () => {
      append('');
      expectNoLogs(watchLogFile(path), 'error');
      for (let count = 0; count < times; count++) {
        fs.renameSync(path, `${path}.${count}`);
        append('info: next\n');
      }
      fs.appendFileSync(`${path}.0`, 'error: lost\n');
    };
    fails('lost', rotating(10));
    refuses('rotated over 100 times', rotating(110));
  });

  test('lets deleted files go, however many there are', () => {
    expectLogs(watchLogFile(path)).times(110);
    for (let count = 0; count < 110; count++) {
      append('info: next\n');
      fs.rmSync(path);
    }
  });

  test('reads each line once when parse writes a file', () => {
    const logs = watchLogFile(path, {
      parse(line) {
        if (line === 'a') append('c\n');
        fs.writeFileSync(`${path}.last`, line);
      },
    });
    append('a\nb\n');
    expect(logs.messages.slice(0, 2)).to.deep.equal(['a', 'b']);
    expect(logs.messages).to.deep.equal(['a', 'b', 'c']);
  });

  for (const [what, erase] of [
    ['truncated', () => fs.truncateSync(path)],
    ['deleted', () => fs.rmSync(path)],
  ]) {
    it(`keeps what a file held that was ${what} before any check`, () =>
      fails('lost', async () => {
        let onRead;
        const wasRead = new Promise((resolve) => (onRead = resolve));
        const logs = watchLogFile(path, { parse: () => void onRead() });
        append('error: lost\n');
        await wasRead;
        erase();
        append('info: restarted\n');
        expectNoLogs(logs, 'warn');
      }));
  }

  test("follows a rotation, and still reads the old file's tail", () => {
    append('old\n');
    const logs = watchLogFile(path);
    append('a\n');
    fs.renameSync(path, `${path}.1`);
    append('b\n');
    expect(logs.messages).to.deep.equal(['a', 'b']);
    fs.appendFileSync(`${path}.1`, 'c\n');
    expect(logs.messages).to.deep.equal(['a', 'b', 'c']);
  });

  it('gives each test its own lines of a long-lived watch', () => {
    const logs = watchLogFile(path);
    try {
      for (const message of 'ab') {
        append('between\n');
        withLogSandbox(() => [append(`${message}\n`), expectLogs(logs).exactly([message])]);
      }
    } finally {
      restoreAll();
    }
  });

  it('refuses a negative check on a file that never existed', () => {
    refuses(`${path} never existed. Set allowMissing`, () => expectNoLogs(watchLogFile(path)));
    refuses('never existed', (logger) => [
      watchLogFile(path),
      logger.info('a'),
      expectLogs().once(),
    ]);
    fails(`Nothing was recorded. The file ${path} never existed.`, () =>
      expectLogs(watchLogFile(path)),
    );
    passes(() => expectNoLogs(watchLogFile(path, { allowMissing: true })));
    passes(() => [expectNoLogs(watchLogFile(path)), append('')]);
  });

  for (const [name, bytes, message] of [
    [
      'bytes of another encoding',
      Buffer.from('café\n', 'latin1'),
      'bytes that are not valid utf-8. Set the encoding option',
    ],
    [
      'UTF-16 with no mark',
      Buffer.from('a line\n', 'utf16le'),
      'a zero after each character. Set the encoding option',
    ],
    ['an endless line', Buffer.alloc(17 * 2 ** 20, 'x'), 'a line over the limit of 16 MiB'],
  ]) {
    it(`refuses ${name}`, async () => {
      refuses(`The file ${path} has ${message}`, () => [
        expectNoLogs(watchLogFile(path)),
        append(bytes),
      ]);
      await refuses(message, () =>
        expectLogs(watchLogFile(path, { from: 'start' })).fatal.eventually({ timeout: 1e6 }),
      );
    });
  }

  it('reports a directory or an unreadable path, at the start or later', () => {
    refuses('is a directory', () => [expectNoLogs(watchLogFile(path)), fs.mkdirSync(path)]);
    refuses(`The file ${path} is a directory`, () => watchLogFile(path));
    fs.symlinkSync(`${path}.loop`, `${path}.loop`);
    refuses(`${path}.loop cannot be read: ELOOP`, () => watchLogFile(`${path}.loop`));
  });

  it('refuses wrong arguments, and muting', () => {
    refuses('takes a path, then options', () => watchLogFile({ from: 'start' }));
    refuses("from must be 'start' or 'end'", () => watchLogFile(path, { from: 'top' }));
    refuses("The encoding 'utf-9' is unknown", () => watchLogFile(path, { encoding: 'utf-9' }));
    refuses('cannot be muted', () => expectLogs(watchLogFile(path)).muted());
  });

  it('reads none of a huge file, and leaves no handle', function () {
    if (process.platform !== 'linux') this.skip();
    const bytesRead = () =>
      Number(/rchar: (\d+)/.exec(fs.readFileSync('/proc/self/io', 'utf8'))[1]);
    const handles = () =>
      fs
        .readdirSync('/proc/self/fd')
        .filter(
          (fd) =>
            fs.existsSync(`/proc/self/fd/${fd}`) && fs.readlinkSync(`/proc/self/fd/${fd}`) === path,
        );
    append('');
    fs.truncateSync(path, 2 ** 30);
    const before = bytesRead();
    const logs = passes(() => {
      const logs = watchLogFile(path);
      append('info: a\n');
      expect(handles()).to.have.length(1);
      return logs;
    });
    expect(bytesRead() - before).to.be.below(100_000);
    expect([handles(), logs.messages]).to.deep.equal([[], ['a']]);
  });

  it('a rule cannot pass on a file that never existed', () =>
    refuses('never existed', () => {
      expectLogs(watchLogFile(join(newFolder(), 'none.log'))).satisfy((all) => all.length === 0);
    }));
});
