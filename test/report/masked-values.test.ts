import { ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { inspect } from 'node:util';
import { expectLogs, spyLogger, watchStream } from 'expect-logs';
import pino from 'pino';
import { expect, fails, refuses } from '../support/checks';
import { echoed } from '../support/echoed';

const R = '[Redacted]';
const MASK = { keys: ['token'], values: ['abcd'] };

/** How a field with this value is printed. */
function shown(it, mask) {
  const [line] = echoed((log) => log.info('a', { it }), { mask, format: '{fields}' });
  return line.slice('{ it: '.length, -' }'.length);
}

describe('a value under a mask', () => {
  class Card {
    number = 'abcd';
  }
  const loop = { token: 1 };
  loop.self = loop;

  for (const [what, value, wanted] of [
    ['an object', { token: 1, b: 'x abcd', c: null }, `{ token: ${R}, b: 'x ${R}', c: null }`],
    ['a key that is the secret', { abcd: 1 }, `{ '${R}': 1 }`],
    ['a symbol as a key', { [Symbol('token')]: 1 }, inspect({ [Symbol('token')]: 1 })],
    ['an array with holes', Object.assign(new Array(3), ['abcd']), `[ '${R}', <2 empty items> ]`],
    ['an object with a length', { length: 'abcd' }, `{ length: '${R}' }`],
    ['a set', new Set(['abcd', 1]), `Set(2) { '${R}', 1 }`],
    ['a map', new Map().set('token', 1).set(2, 'abcd'), `Map(2) { 'token' => ${R}, 2 => '${R}' }`],
    ['an instance', new Card(), `Card { number: '${R}' }`],
    ['an instance of no class', Object.assign(Object.create(null), { a: 1 }), '{ a: 1 }'],
    ['an heir of such a one', Object.create(Object.create(null)), '{}'],
    ['a regex and bytes', [/abcd/, Buffer.from('abcd')], `[ /${R}/, ${R} ]`],
    ['what has no secret', [/a/, Buffer.from('a'), 1n], '[ /a/, <Buffer 61>, 1n ]'],
    ['a date', new Date(0), '1970-01-01T00:00:00.000Z'],
    ['numbers in a typed array', new Uint16Array([1]), 'Uint16Array(1) [ 1 ]'],
    ['a function', [Math.max], '[ [Function: max] ]'],
    ['a proxy', [new Proxy({ a: 'abcd' }, {})], '[ [Proxy] ]'],
    ['a getter', Object.defineProperty({}, 'a', { get() {}, enumerable: true }), '{ a: [Getter] }'],
    ['a cycle', loop, `<ref *1> { token: ${R}, self: [Circular *1] }`],
    ['a field named stack', { stack: { token: 1 } }, `{ stack: { token: ${R} } }`],
    ['a deep one', [[[['abcd', ['abcd']]]]], `[ [ [ [ '${R}', [Array] ] ] ] ]`],
  ]) {
    it(`keeps the shape of ${what}`, () => expect(shown(value, MASK)).to.equal(wanted));
  }

  it('keeps the name, frames and fields of an error', () => {
    const error = Object.assign(new RangeError('no abcd'), { token: 1, code: 2 });
    error.stack = 'RangeError: no abcd\n    at abcd.js:1:2';
    expect(shown([error], MASK).replace(/(\\n)? +/g, ' ')).to.equal(
      `[ { RangeError: no ${R} at ${R}.js:1:2 token: ${R}, code: 2 } ]`,
    );
  });

  it('is given to a format as a copy, however that prints it', () => {
    const format = ({ fields, error }) =>
      `${fields.token} ${JSON.stringify(fields.token)} ${error.name} ${error.message}`;
    const body = (log) => log.info('a', { token: 1 }, new RangeError('no abcd'));
    expect(echoed(body, { mask: MASK, format })).to.deep.equal([`${R} "${R}" RangeError no ${R}`]);
  });

  it('is given to a format five levels deep, with a request as an object', () => {
    const format = ({ fields }) => JSON.stringify(fields);
    const req = { method: 'GET', url: '/', headers: {}, remotePort: 1 };
    const body = (log) => log.info('a', { req, deep: [[[[[['abcd']]]]]] });
    expect(echoed(body, { mask: MASK, format })).to.deep.equal([
      JSON.stringify({ req, deep: [[[['[Object]']]]] }),
    ]);
  });

  it('is hidden in a difference below its key, and no other value is', () => {
    const body = (log) => {
      log.info('a', { token: { pin: 1 }, user: { id: 1 } });
      expectLogs(log).withFields({ token: { pin: 2 }, user: { id: 2 } });
    };
    const wanted = `fields.token.pin is ${R}, not what was expected and fields.user.id is 1, not 2`;
    fails(wanted, body, { mask: MASK });
  });
});

describe('a value with no mask', () => {
  const withInspect = (print) => ({ [inspect.custom]: print });

  it('prints by its own method', () => expect(shown(withInspect(() => 'own'))).to.equal('own'));

  it('is named as unprintable if that throws', () => {
    const body = (log) => log.info('a', { it: withInspect(() => expect.fail()) });
    expect(echoed(body, { format: '{fields}' })).to.deep.equal(['[unprintable]']);
  });

  it('is cut to a few items and levels', () => {
    const body = (log) => {
      log.info('a', { list: new Array(21).fill(0), deep: [[[[[1]]]]] });
      expectLogs(log).never();
    };
    fails('0, ... 1 more item ], deep: [ [ [ [ [Array] ] ] ] ] }', body);
  });

  it('is cut between characters, with a count of the rest', () => {
    const cut = (end) => echoed((log) => log.info('x'.repeat(1999) + end), {})[0].slice(1998);
    expect(['y', 'yz', '😀', '😀z', '\uffffz'].map(cut)).to.deep.equal([
      'xy',
      'xy… (1 more characters)',
      'x😀',
      'x😀… (1 more characters)',
      'x\\uffff… (1 more characters)',
    ]);
  });

  it('has its control characters as escapes', () =>
    expect(echoed((log) => log.info('\x01\x7f'), {})).to.deep.equal(['\\x01\\x7f']));

  it('is named by its class where it is a wrong argument', () => {
    const instanceOf = (name) => new (Object.defineProperty(class {}, 'name', { value: name }))();
    refuses('got an instance of Page_2.', () => watchStream(instanceOf('__Page_2')));
    refuses('got an instance of A_b.', () => watchStream(instanceOf('A_b')));
    refuses('got {}.', () => watchStream(instanceOf('')));
    refuses('of type string or function, not 1.', () => {}, { format: 1 });
    refuses(/to run, but got 1\.$/, (log) => expectLogs(log).during(1));
    refuses("never run a generator's body", (log) => expectLogs(log).during(function* () {}));
  });
});

describe('an HTTP object', () => {
  const incoming = (parts) => Object.assign(new IncomingMessage(new Socket()), parts);
  const request = () => incoming({ method: 'GET', url: '/a' });
  function outgoing() {
    const made = new ClientRequest({ path: '/b', createConnection: () => new PassThrough() });
    return made.on('error', () => {}).destroy();
  }

  for (const [what, create, wanted] of [
    ["a server's request", request, '[Request GET /a]'],
    ["a server's response", () => new ServerResponse(request()), '[Response 200 to GET /a]'],
    ["a client's request", outgoing, '[Request GET /b]'],
    ["a client's response", () => incoming({ statusCode: 404 }), '[Response 404]'],
    ['a request of fetch', () => new Request('http://a.test/'), '[Request GET http://a.test/]'],
    ['a response of fetch', () => new Response('', { status: 201 }), '[Response 201]'],
    ['a socket', () => new Socket(), '[Socket]'],
  ]) {
    it(`is summed up if it is ${what}`, () => expect(shown(create())).to.equal(wanted));
  }

  for (const value of [{ url: '/' }, { httpVersion: 1 }, { setHeader: 1 }, { stream: 1 }]) {
    it(`is not seen in ${inspect(value)}`, () => expect(shown(value)).to.equal(inspect(value)));
  }

  it('is not seen in another stream', () =>
    expect(shown(new PassThrough())).to.match(/^PassThrough \{/));

  it('has its masked parts hidden', () =>
    expect(shown(request(), { keys: ['url'] })).to.equal(`[Request GET ${R}]`));

  it('has a header hidden elsewhere, if a path names it in a response', () => {
    const body = () => {
      const logger = spyLogger(pino({ redact: ['it.headers.cookie'] }, { write() {} }));
      const it = new ServerResponse(request()).setHeader('cookie', 'crumbs');
      logger.info({ it }, 'set crumbs');
    };
    expect(echoed(body, {})).to.deep.equal([`set ${R}`]);
  });
});
