import { format, inspect } from 'node:util';
import { configureLogs, expectLogs, spyLogger } from 'expect-logs';
import pino from 'pino';
import { Logger as Tslog } from 'tslog';
import { expect, fails } from '../support/checks';
import { echoed } from '../support/echoed';

// These pin all of the text, so that a mask which hides too much fails as one which hides too little.

const R = '[Redacted]';
const onOneLine = (text) => text.replaceAll('\r', '\\r').replaceAll('\n', '\\n');
const masked = (text, mask) => echoed((log) => log.info(text), { mask })[0];

describe('a masked key in a message', () => {
  for (const [given, wanted] of [
    ['a token=abc b=1', `a token=${R} b=1`],
    ['token=abc b=1', `token=${R} b=1`],
    ['token = two words', `token = ${R}`],
    ['a=token: abc def', `a=token: ${R} def`],
    ['a=1\ntoken: two words\nb: 2', `a=1\ntoken: ${R}\nb: 2`],
    ['got token: Bearer abc, then more', `got token: ${R}, then more`],
    ['GET /?token=abc&page=2', `GET /?token=${R}&page=2`],
    ['a token="two words" b=1', `a token=${R} b=1`],
    ['a token="never closed', `a token=${R}`],
    ["a { token: 'one' +\n  'two', b: 1 }", `a { token: ${R}, b: 1 }`],
    ['{"token":{"a":"}"},"b":1}', `{"token":${R},"b":1}`],
    ['{"token":{"token":"a"},"b":1}', `{"token":${R},"b":1}`],
    ["Map(2) { 'token' => [ 1, 2 ], 'b' => 1 }", `Map(2) { 'token' => ${R}, 'b' => 1 }`],
    ['"{\\"token\\":\\"a b\\",\\"b\\":1}"', `"{\\"token\\":${R},\\"b\\":1}"`],
    ['"{\\"token\\":\\"never closed', `"{\\"token\\":${R}`],
    ['"{\\"token\\":{\\"a\\":1},\\"b\\":1}"', `"{\\"token\\":${R}`],
    ['a:\n  token:\n    old: x\n    new: y\n  b: 1', `a:\n  token:${R}\n  b: 1`],
    ['token:\n- x\n- y\nb: 1', `token:${R}\nb: 1`],
    [`${'.'.repeat(90)}\ntoken: two words\nb`, `${'.'.repeat(90)}\ntoken: ${R}\nb`],
    [`a token=${R} b`, `a token=${R} b`],
    ['a token= ', 'a token= '],
    ['tokens=3 my-token=4 user=ann', 'tokens=3 my-token=4 user=ann'],
  ]) {
    it(`is hidden in ${inspect(given.slice(-50))}, and the rest is kept`, () =>
      expect(masked(given, { keys: ['token'] })).to.equal(onOneLine(wanted)));
  }

  it('is taken as it is written, and not as a pattern', () =>
    expect(masked('x a-b=1 axb=2', { keys: ['a-b', 'a.b'] })).to.equal(`x a-b=${R} axb=2`));
});

describe('a masked value in a message', () => {
  const secret = `it's "a" b/c\t(ü)\\`;
  for (const [how, spell] of Object.entries({
    'as it is': (it) => it,
    'in JSON': (it) => JSON.stringify(it).slice(1, -1),
    inspected: (it) => inspect(it).slice(1, -1),
    'in a path': encodeURI,
    'in a part of a URL': encodeURIComponent,
    'in a query': (it) => new URL(`a:?${encodeURIComponent(it)}`).search.slice(1),
    'in the query of a web address': (it) => encodeURIComponent(it).replaceAll("'", '%27'),
    'in a form': (it) => String(new URLSearchParams({ a: it })).slice(2),
    'in a regex': (it) => it.replace(/[\\/()]/g, '\\$&'),
  })) {
    it(`is hidden ${how}`, () =>
      expect(masked(`<${spell(secret)}>`, { values: [secret] })).to.equal(`<${R}>`));
  }

  for (const [what, values, given, wanted] of [
    ['a token without its scheme', ['Basic abc'], 'as abc', `as ${R}`],
    ['no more than a scheme at the start', ['a Basic bc'], 'a bc', 'a bc'],
    ['each long line of a text', ['12345678\nshort'], 'short 12345678', `short ${R}`],
    ['a line that ended in CRLF', ['12345678\r\nshort'], 'a 12345678 b', `a ${R} b`],
    ['lines that were indented', ['ab \n  cd\n'], '<ab\n      cd>', `<${R}>`],
    ['lines that were quoted', ['ab\ncd'], "<'ab\\n' +\n 'cd'>", `<'${R}'>`],
    ['no single short line', ['ab\ncd'], 'ab or cd', 'ab or cd'],
    ['two that overlap, with one mark', ['cdef', 'abcd'], '<abcdef>', `<${R}>`],
    ['two that touch, with one mark', ['ab', 'cd'], '<abcd>', `<${R}>`],
    ['two in their order', ['late', 'early'], 'early and late', `${R} and ${R}`],
    ['nothing for an empty match', [/x*/], 'a xx b', `a ${R} b`],
  ]) {
    it(`hides ${what}`, () => expect(masked(given, { values })).to.equal(wanted));
  }

  it('is hidden in a buffer, and so is a buffer that was cut', () => {
    const shown = (bytes) => masked(format('%O!', Buffer.from(bytes)), { values: ['abcd'] });
    expect(shown('-abcd')).to.equal(`<Buffer ${R}>!`);
    expect(shown('ab')).to.equal('<Buffer 61 62>!');
    expect(shown('x'.repeat(52))).to.equal(`<Buffer ${R}... 2 more bytes>!`);
  });

  it('may start in the last thousand characters of a string that was cut', () => {
    const cut = inspect('x'.repeat(1100), { maxStringLength: 1010 });
    expect(masked(cut, { values: ['abcd'] })).to.equal(
      `'${'x'.repeat(10)}${R}'... 90 more characters`,
    );
  });
});

describe('a value that a logger redacts', () => {
  const after = (fields, text, options = { redact: ['a'] }) =>
    echoed(() => {
      const logger = spyLogger(pino(options, { write() {} }));
      logger.info(fields, 'first');
      logger.info(text);
    }, {})[1];

  for (const [what, a, given, wanted] of [
    ['four digits anywhere', 1234, '<1234> 123', `<${R}> 123`],
    ['four letters anywhere, and no text that starts so', 'abcde', 'abcdx abcde', `abcdx ${R}`],
    ['four letters at the very end', 'abcd', 'as abcd', `as ${R}`],
    ['three letters as a whole message', 'abc', 'abc', R],
    ['three letters inside no other text', 'abc', 'as abc', 'as abc'],
    ['three digits nowhere by themselves', 123, '123', '123'],
    ['three digits under their key', 123, 'x a=123 b=123 a=124', `x a=${R} b=123 a=124`],
    ['three letters in quotes under their key', 'a"c', `x a: 'a"c', b`, `x a: ${R}, b`],
    ['a short value before a comma', 'a,c', 'a: a,c,\nb', `a: ${R}\\nb`],
    ['no boolean', true, 'it is true', 'it is true'],
    ['lines that were indented', 'ab\ncd', '<ab\n  cd>', `<${R}>`],
  ]) {
    it(`is hidden as ${what}`, () => expect(after({ a }, given)).to.equal(wanted));
  }

  it('hides the parts of a redacted text, but none that the logger writes, or that are short', () => {
    const serializers = { a: ({ one, two, short }) => [one, two, short].join('+') };
    const a = { one: 'once', two: 'twice', short: 'abc' };
    const fields = { b: { ...a, other: 'unused' }, kept: 'twice' };
    const options = {
      redact: ['b.joined'],
      serializers: { b: (b) => ({ joined: serializers.a(b) }) },
    };
    expect(after(fields, 'once twice unused', options)).to.equal(`${R} twice unused`);
    expect(after(fields, 'abc', options)).to.equal('abc');
  });

  it('hides all fields, and none of the message, if a serializer throws', () => {
    const options = { redact: ['a'], level: 'silent', serializers: { b: () => expect.fail() } };
    expect(after({ b: 'some', c: 'more' }, 'some more text', options)).to.equal(`${R} ${R} text`);
  });

  it('is hidden whole where tslog hides it by its key, though a pattern is in it too', () => {
    const options = { type: 'hidden', maskValuesRegEx: [/\d+/g] };
    const body = () => {
      const logger = spyLogger(new Tslog(options));
      logger.info('a', { password: '[12*word', note: 'room 12 left', count: 3 });
      logger.info('[12*word room left');
    };
    expect(echoed(body, {})[1]).to.equal(`${R} room left`);
  });

  it('is hidden in the arguments that a check asks for', () => {
    const { message } = fails("with args [ { a: [Redacted] }, 'in' ]", () => {
      const logger = spyLogger(pino({ redact: ['a'] }, { write() {} }));
      expectLogs(logger).info.withArgs({ a: 'never logged' }, 'in');
    });
    expect(message).not.to.include('never logged');
  });

  it('stays hidden in live output when the mask option changes', () => {
    const body = () => {
      const logger = spyLogger(pino({ redact: ['a'] }, { write() {} }));
      logger.info({ a: 'first' }, 'in');
      configureLogs({ mask: { values: ['second'] } });
      logger.info('first and second');
    };
    expect(echoed(body, {})).to.deep.equal(['in', `${R} and ${R}`]);
  });
});
