import { inspect } from 'node:util';
import { anywhere, expectLogs, expectNoLogs, logsOf, logStream } from 'expect-logs';
import { expect, fails, passes, refuses } from '../support/checks';

describe('anywhere()', () => {
  const TOKEN = 'tok-123';
  class Session {
    constructor(token) {
      Object.defineProperty(this, 'token', { value: token });
    }
  }
  const withStack = (stack) => Object.assign(new Error('a'), { stack });

  for (const [path, holding] of Object.entries({
    'fields.it': (text) => `Bearer ${text}!`,
    'fields.it.a[1].b': (text) => ({ a: [0, { b: text }] }),
    'the key of fields.it.tok-123': (text) => ({ [text]: 1 }),
    "fields.it.get('a')": (text) => new Map([['a', text]]),
    'fields.it.keys()[0].a': (text) => new Map([[{ a: text }, 1]]),
    'fields.it.values()[0]': (text) => new Set([text]),
    'fields.it[0]': (text) => [Buffer.from(`--${text}`).subarray(1)],
    'fields.it[1]': (text) => [0, new TextEncoder().encode(text).buffer],
    'fields.it.url': (text) => ({ url: new URL(`https://example.com/?t=${text}`) }),
    "fields.it.get('cookie')": (text) => new Headers({ cookie: text }),
    'fields.it.token': (text) => new Session(text),
    'fields.it[Symbol(a)]': (text) => ({ [Symbol('a')]: text }),
    'fields.it.a.stack': (text) => ({ a: withStack(text) }),
    'fields.it.a.cause': (text) => ({ a: new Error('a', { cause: text }) }),
    'fields.it.a.errors[0]': (text) => ({ a: new AggregateError([text]) }),
    'fields.it.a.message': (text) => ({ a: new DOMException(text) }),
  })) {
    const forbid = (text) => (log) => {
      log.info('saved', { it: holding(text) });
      expectNoLogs('any', anywhere(TOKEN));
    };
    it(`finds text in ${path}, and only that text`, () => {
      expect(fails('#1 has it in', forbid(TOKEN)).message).to.include(`   ${path}\n`);
      passes(forbid('tok-124'));
    });
  }

  it('takes a regex, and finds numbers and decoded parts of a URL', () =>
    passes((log) => {
      log.info('a', { card: 4111_1111 });
      log.info('b', new URL('https://example.com/?t=a%20b'), { card: 4111_1111n });
      expectLogs(log)
        .with(anywhere(/^41{7}$/g))
        .times(2);
      expectLogs(log).with(anywhere('a b')).once();
    }));

  it('finds text that JSON has escaped in a line', () =>
    fails('fields.a', () => {
      logStream().write(`${JSON.stringify({ level: 30, msg: 'm', a: 'x"y' })}\n`);
      expectNoLogs('any', anywhere('x"y'));
    }));

  it('fails a positive check that finds nothing', () =>
    fails("at least 1 log with anywhere('tok-123'), found none", (log) => {
      log.info('saved');
      expectLogs(log).with(anywhere(TOKEN));
    }));

  it('searches one field, as a matcher', () =>
    passes((log) => {
      log.info('a', { user: { keys: [TOKEN] }, other: 'b' });
      expectLogs(log).withFields({ user: anywhere(TOKEN) });
      expectNoLogs(log, 'any', { fields: { other: anywhere(TOKEN) } });
    }));

  it('survives cycles and depth', () =>
    passes((log) => {
      const root = {};
      let last = root;
      for (let depth = 0; depth < 20_000; depth++) last = last.next = { root };
      log.info('a', { root });
      expectNoLogs('any', anywhere(TOKEN));
    }));

  describe('where it has to stop short', () => {
    let runs;
    beforeEach(() => (runs = 0));
    const read = () => (runs++, TOKEN);
    class Private {
      #token = TOKEN;
      toJSON() {
        return this.#token;
      }
    }

    for (const [why, create] of [
      ['a getter', () => Object.defineProperty({}, 'a', { get: read, enumerable: true })],
      ['a proxy', () => new Proxy({}, { ownKeys: () => [read()] })],
      ['printed from private state', () => new Private()],
      ['printed from private state', () => ({ [inspect.custom]: () => read() })],
      ['past the limit of 100,000 values', () => [...Array(100_001).keys(), [TOKEN]]],
    ]) {
      it(`refuses a negative check: ${why}`, () => {
        refuses(new RegExp(`cannot look into .*, which is ${why}`), (log) => {
          log.info('a', { it: create() });
          expectNoLogs('any', anywhere(TOKEN));
        });
        expect(runs).to.equal(0);
      });
    }

    const logBoth = (log) => {
      log.debug('a', { it: new Private() });
      log.info(TOKEN);
    };

    it('judges a check that this cannot change', () =>
      passes((log) => {
        logBoth(log);
        expectLogs(log).with(anywhere(TOKEN));
        expectNoLogs('info', anywhere('other'));
      }));

    it('refuses a view and a matcher', () => {
      refuses('cannot look', (log) => (logBoth(log), logsOf(log).filter(anywhere('x')).length));
      refuses('cannot look', (log) => {
        logBoth(log);
        expectNoLogs('any', { fields: { it: anywhere('x') } });
      });
    });
  });

  for (const given of ['', undefined, 7])
    it(`refuses ${inspect(given)}`, () => refuses('needs some text', () => anywhere(given)));
});

describe('anywhere() that cannot look into a value', () => {
  const closed = {
    get pin() {
      return '1';
    },
  };

  it('names the log, and the way to check it', () =>
    refuses(/in the log 'paid', which is .* watchOutput\(logger\)\.$/, (logger) => {
      logger.info('paid', { card: closed });
      expectNoLogs('any', anywhere('secret'));
    }));

  it('names the place inside a field', () =>
    refuses('cannot look into the value.pin, which is', (logger) => {
      logger.info('paid', { card: closed });
      expectNoLogs('any', { fields: { card: anywhere('secret') } });
    }));

  it('finds no key where there is none', () =>
    passes((logger) => {
      logger.info('paid', { card: 'a' });
      expectNoLogs('any', { fields: { card: anywhere(/^$|^S/) } });
    }));
});
