import { expectLogs, expectNoLogs, logsOf, logStream } from 'expect-logs';
import { expect, fails, passes, refuses, text } from '../support/checks';
import { recordsOf, written } from '../support/lines';

describe('a line', () => {
  for (const [line, level, name, message, fields] of [
    [
      '{"level":40,"time":5e12,"name":"app","id":1,"msg":"hi"}',
      'warn',
      'app',
      'hi',
      { name: 'app', id: 1 },
    ],
    ['{"level":"error","message":"hi","msg":"field"}', 'error', '', 'hi', { msg: 'field' }],
    ['{"level":30,"time":1,"msg":"hi","message":"field"}', 'info', '', 'hi', { message: 'field' }],
    ['{"level":"\\u001b[32minfo\\u001b[39m","message":"hi"}', 'info', '', 'hi'],
    ['{"level":35,"msg":"custom"}', '35', '', 'custom'],
    ['{"level":3,"msg":"ambiguous"}', '', '', 'ambiguous'],
    [
      '{"@timestamp":"2026-01-02T03:04:05Z","log.level":"warn","log.logger":"a","message":"hi"}',
      'warn',
      'a',
      'hi',
    ],
    ['{"log":{"level":"ERROR","logger":"a"},"message":"hi"}', 'error', 'a', 'hi'],
    ['{"@t":"2026-01-02T03:04:05Z","@m":"hi","Id":1}', 'info', '', 'hi', { Id: 1 }],
    [
      '{"@t":"2026-01-02T03:04:05Z","@mt":"hi {@User} {No}","@l":"Warning","User":"Ann"}',
      'warn',
      '',
      'hi Ann {No}',
    ],
    ['{"@m":"hi","@l":"Information"}', 'info', '', 'hi'],
    ['{"level":50,"msg":"comma",}', 'error', '', 'comma'],
    ['{"msg":"no level"}', '', '', 'no level'],
    ['{"msg":"cut', '', '', '{"msg":"cut'],
    ['{"level":50,"msg":"cut', 'error', '', '{"level":50,"msg":"cut'],
    ['level=warn msg="say \\"hi\\"" id=7 empty=', 'warn', '', 'say "hi"', { id: '7', empty: '' }],
    ['level=warn msg=two words', 'warn', '', 'level=warn msg=two words'],
    ['a=1 b=2', '', '', 'a=1 b=2'],
    ['info: an error happened {"id":1}', 'info', '', 'an error happened', { id: 1 }],
    ['http:    GET / {not json}', 'http', '', 'GET / {not json}'],
    ['2026-01-02T03:04:05.678Z [app] warn: hi', 'warn', '', 'hi'],
    ['2026-01-02 03:04:05 [error]: hi', 'error', '', 'hi'],
    ['[2026-01-02T03:04:05.678] [WARN] db.pool - no ERROR', 'warn', 'db.pool', 'no ERROR'],
    ['[03:04:05.678] INFO (app/12 on host): ERROR: hi', 'info', 'app', 'ERROR: hi'],
    ['[03:04:05.678] FATAL (12): hi', 'fatal', '', 'hi'],
    ['[03:04:05.678] DEBUG: hi', 'debug', '', 'hi'],
    [
      '[Nest] 12  - 01/02/2026, 3:04:05 AM     LOG [App] an ERROR here',
      'info',
      'App',
      'an ERROR here',
    ],
    ['W, [2026-01-02T03:04:05.678901 #12]  WARN -- : hi', 'warn', '', 'hi'],
    ['E, [2026-01-02T03:04:05.678901 #12] ERROR -- shop: hi', 'error', 'shop', 'hi'],
    ['WARNING:app.db:hi: there', 'warn', 'app.db', 'hi: there'],
    ['2026-01-02 03:04:05,678 - app - CRITICAL - hi', 'fatal', 'app', 'hi'],
    ['2026-01-02 03:04:05,678 app.db INFO     hi', 'info', 'app.db', 'hi'],
    ['2026-01-02 03:04:05.678 | ERROR    | hi', 'error', '', 'hi'],
    ['2026-01-02 03:04:05,678 INFO no ERROR found', 'info', '', 'no ERROR found'],
    ...[
      'No ERROR found',
      'error rates are low',
      '03:04:05 no ERROR: none',
      'saw level=error once',
      'INFORMAL',
    ].map((line) => [line, '', '', line]),
  ]) {
    it(`${line} is ${level || 'level-less'}`, () => {
      const records = recordsOf(`${line}\n`);
      expect(records).to.have.length(1);
      expect(records[0]).to.deep.include({
        level,
        name,
        message,
        args: [line],
        ...(fields && { fields }),
      });
    });
  }

  it('keeps the time that it shows', () => {
    const lines =
      '{"time":1767323045000}\n{"@t":"2026-01-02T03:04:05Z"}\nts=2026-01-02T03:04:05Z msg=a\n';
    expect(recordsOf(lines).map((it) => it.time)).to.deep.equal(Array(3).fill(1767323045000));
  });

  it('keeps a __proto__ key as data', () => {
    expect(Object.keys(recordsOf('{"__proto__":{"a":1}}\n')[0].fields)).to.deep.equal([
      '__proto__',
    ]);
  });

  it('is matched by any part if it is plain text, and by its whole message if not', () => {
    passes(() => expectLogs(written('[03:04:05] INFO: user saved\n')).inAnyOrder(['INFO: user']));
    fails('found 1', () => expectNoLogs(written('info: user saved\n'), 'any', 'user'));
    fails('found none', () => expectLogs(written('info: user\n')).with({ name: 'user' }));
    for (const line of ['{"msg":"user saved"}\n', 'msg="user saved"\n']) {
      fails("says 'user saved'", () => expectLogs(written(line)).with('user'));
    }
  });

  it('of logfmt is matched by numbers and booleans too', () => {
    const check = (line, fields) => () => expectLogs(written(line)).withFields(fields);
    passes(check('msg=a status=500 ok=false id=x7\n', { status: 500, ok: false, id: /7/ }));
    passes(() => expectLogs(written('msg=a\n')).withArgs('msg=a'));
    fails(
      "but fields.ok is 'true', not 'false'\n",
      check('msg=a status=500 ok=true\n', { status: 500, ok: false }),
    );
    fails('found none', check('{"status":"500"}\n', { status: 500 }));
  });
});

describe('an error in a log', () => {
  for (const [name, content] of Object.entries({
    'pino and bunyan': '{"level":50,"err":{"type":"TypeError","message":"boom","stack":"s"}}',
    winston: '{"level":"error","message":"failed","stack":"TypeError: boom\\n    at f (a.js:1:1)"}',
    ECS: '{"log.level":"error","error":{"type":"TypeError","message":"boom"}}',
    CLEF: '{"@l":"Error","@m":"failed","@x":"TypeError: boom"}',
    'a trace on the line':
      '[2026-01-02T03:04:05.678] [ERROR] app - failed TypeError: boom\n    at f (a.js:1:1)\n    at g (a.js:2:1) {\n  code: 1\n}',
    'a trace below it': 'error: failed\nTypeError: boom\n    at f (a.js:1:1)\n    ... 2 more',
    Python: text`
      ERROR:app:failed
      Traceback (most recent call last):
        File "a.py", line 1, in <module>
          f()
      TypeError: boom`,
  })) {
    it(`is one record with that error: ${name}`, () => {
      const check = (type) => () => {
        const stream = written(`${content}\ninfo: next\n`);
        expectLogs(stream).exactly([{ level: 'error', error: 'boom' }, 'next']);
        expectLogs(stream).withError(type).withError(Error).once();
      };
      passes(check(TypeError));
      passes(check(new TypeError('boom')));
      fails('with TypeError: boom', check(RangeError));
      fails('with TypeError: boom', check(new TypeError('other')));
    });
  }

  it('leaves an unrelated line a record of its own', () => {
    const lines = ['  Banner', '  v1.0', 'info: a', 'TypeError: b', 'plain'];
    expect(recordsOf(lines.join('\n'))).to.have.length(5);
  });
});

describe('parse', () => {
  const parse = (line) => {
    const [level, message] = line.split('|');
    return message === undefined ? undefined : { level, message, fields: { own: true } };
  };

  it('reads what it knows, and leaves the rest to the built-in formats', () => {
    const records = recordsOf('WARNING|a\naudit|b\n{"level":30,"msg":"c"}\n', { parse });
    expect(records.map((it) => `${it.level} ${it.message}`)).to.deep.equal([
      'warn a',
      'audit b',
      'info c',
    ]);
  });

  it('gives a level of its own no rank', () => {
    passes(() => expectLogs(written('audit|b\n', { parse })).level('audit').once());
    refuses("The rank of 'audit' is unknown", () =>
      expectNoLogs(written('audit|b\n', { parse }), 'audit'),
    );
  });

  it('is reported if it throws on a whole line, or returns nonsense', () => {
    refuses("the line '{', on which parse threw SyntaxError", () =>
      expectNoLogs(written('{\n', { parse: JSON.parse })),
    );
    refuses("parse returned 'a'", () => expectNoLogs(written('a\n', { parse: String })));
    passes(() => {
      const stream = written('{"message":', { parse: JSON.parse });
      expect(logsOf(stream)).to.have.length(1);
      stream.write('"a"}\n');
      expectLogs(stream).exactly(['a']);
    });
  });
});

describe('a level check', () => {
  it('is refused on lines of which none has a level', () => {
    const message =
      /asks for a level, but no line of the stream shows one, such as 'an error'\. Give the parse/;
    refuses(message, () => expectNoLogs(written('an error\n'), 'warn'));
    refuses(message, () => expectLogs(written('an error\n')).error.with('an error'));
    refuses(message, () =>
      expectLogs(written('an error\n')).inOrder(['a', { level: 'info', message: 'b' }]),
    );
    passes(() => expectNoLogs(written('banner\ninfo: a\n'), 'warn'));
    passes(() => expectNoLogs(written('an error\n'), 'any', /x/));
    passes((logger) => [expectNoLogs(written(''), 'warn'), logger.info('a')]);
    passes((logger) => [written('banner\n'), logger.info('a'), expectLogs().info]);
    passes(() => expectLogs(written('banner\n')).warn.optional());
  });

  it('knows the usual levels before a line shows them', () => {
    fails('found 1', () => expectNoLogs(written('info: a\n'), 'http'));
    passes(() => expectNoLogs(written('debug: a\n'), 'http'));
  });

  it("another source's levels do not vouch for lines that show none", () =>
    refuses('no line of the stream shows one', (logger) => {
      logger.info('a');
      logStream().write('something broke\n');
      expectNoLogs('warn');
    }));
});
