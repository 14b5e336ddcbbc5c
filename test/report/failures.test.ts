import { AssertionError } from 'node:assert';
import { containing, expectLogs, expectNoLogs, logsOf, spyLogger } from 'expect-logs';
import { expect, fails, passes, refuses, text } from '../support/checks';

function pin(name, body, message, options) {
  it(name, () => {
    expect(fails('', body, options).message.replace(/ts:\d+/g, 'ts:N')).to.equal(message);
  });
}

describe('a failure', () => {
  pin(
    'shows each step, and the miss at another level',
    (logger) => {
      expectLogs(logger)
        .info.times(3)
        .inOrder(['Start', /^Step \d+$/, containing('Finished')]);
      logger.info('Start');
      logger.debug('Step 1');
      logger.info('Finished all');
    },
    text`
      expected 3 info logs in order, found 2; step 2 never came

        ✔ 'Start'                  #1
        ✘ /^Step \d+$/             #2 has this message, but at debug
        ✔ containing('Finished')   #3

        #1 INFO   Start
        #2 DEBUG  Step 1
        #3 INFO   Finished all
    `,
  );

  pin(
    'names a step that came out of order',
    (logger) => [
      expectLogs(logger).inOrder(['open', 'close']),
      logger.info('close'),
      logger.info('open'),
    ],
    text`
      expected 2 logs in order, but step 2 came out of order

        ✔ 'open'    #2
        ✘ 'close'   #1 matches, but came before step 1

        #1 INFO   close
        #2 INFO   open
    `,
  );

  pin(
    'lists both leftovers of inAnyOrder',
    (logger) => {
      expectLogs(logger).inAnyOrder(['paid', 'paid', /shipped/]);
      logger.info('paid');
      logger.warn('out of stock', { sku: 7 });
    },
    text`
      expected 3 logs in any order, found 2; step 2 never came

        ✔ 'paid'          #1
        ✘ 'paid'          #1 matches, but step 1 has it
        ✘ /shipped/       nothing like it was logged
        ✘ left unpaired   #2

        #1 INFO   paid
        #2 WARN   out of stock { sku: 7 }
    `,
  );

  pin(
    'joins all unmet checks, over one list of the logs',
    (logger) => {
      expectLogs(logger).info.once();
      expectNoLogs('warn');
      logger.info('a');
      logger.child({ name: 'db' }).info('b');
      logger.error('c', new TypeError('boom'));
    },
    text`
      2 log checks failed

      1) expected 1 info log, found 2 (test/report/failures.test.ts:N)

        ✔ allowed    #1
        ✘ too many   #2

      2) expected no logs at warn or above, found 1 (test/report/failures.test.ts:N)

        ✘ forbidden   #3

        #1 INFO   a
        #2 INFO   [db] b { name: 'db' }
        #3 ERROR  c (TypeError: boom)
    `,
  );

  pin(
    'suggests a cause when nothing was recorded',
    (logger) => expectLogs(logger).info,
    text`
      expected at least 1 info log, found none

        Nothing was recorded. The code may use another instance, or a method that it captured before the spy.
    `,
  );

  pin(
    'points to another logger',
    (logger) => [
      expectLogs(logger).with('hi'),
      spyLogger(undefined, { callSite: false }).info('hi'),
    ],
    text`
      expected at least 1 log with 'hi', found none

        ✘ missing   #1 has this message, but from another logger
        Nothing was recorded from this source. The code may use another instance, or a method that it captured before the spy.

        #1 INFO   hi
    `,
  );

  pin(
    'lists only the records that it cites when show is never',
    (logger) => [expectNoLogs('warn'), logger.info('a'), logger.warn('b')],
    text`
      expected no logs at warn or above, found 1

        ✘ forbidden   #2

        #2 WARN: b
    `,
    { show: 'never', format: '{level}: {message}' },
  );

  for (const [chain, call, why, diff] of [
    [
      (it) => it.with('user created'),
      ['user craeted'],
      "is the nearest, but says 'user craeted'",
      ['user craeted', 'user created'],
    ],
    [
      (it) => it.withFields({ a: { b: 1 }, c: 2 }),
      [{ a: { b: 2 }, c: 2 }],
      'fields.a.b is 2, not 1',
      ['fields.a.b: 2', 'fields.a.b: 1'],
    ],
    [
      (it) => it.with('hi').withFields({ id: /7/ }),
      ['hi'],
      'has this message, but fields.id is missing, not /7/',
    ],
    [(it) => it.withArgs('hi', [1]), ['hi', [2]], 'args[1][0] is 2, not 1'],
    [(it) => it.withArgs('hi', 1), ['hi'], 'but with 1 argument'],
    [(it) => it.with('hi').from('db'), ['hi'], 'has this message, but without a name'],
    [(it) => it.withError(), ['hi'], 'but without an error'],
    [(it) => it.withError(new Error('x')), [new Error('x')], 'with another instance of Error: x'],
    [(it) => it.exactly(['a', 'b']), ['a'], 'step 2 never came', [['a'], ['a', 'b']]],
    [
      (it) =>
        it.satisfy(function sorted() {
          return false;
        }),
      ['a'],
      'to satisfy sorted',
    ],
  ]) {
    it(`explains: ${why}`, () => {
      const error = fails(why, (logger) => [chain(expectLogs(logger)), logger.info(...call)]);
      if (diff) expect([error.actual, error.expected]).to.deep.equal(diff);
    });
  }

  it('names the other logger if it has a name', () =>
    fails("but from the logger 'db'", (logger) => {
      expectLogs(logger).with('hi');
      spyLogger(undefined, { name: 'db' }).info('hi');
    }));

  it('gives no hint about the instance when the source did log', () => {
    const error = fails('found none', (logger) => [
      logger.info('a'),
      spyLogger().info('b'),
      expectLogs(logger).warn,
    ]);
    expect(error.message).not.to.include('Nothing was recorded');
  });

  it('is an AssertionError whose top frame declared the check', () => {
    const declared = {};
    const error = fails('found none', (logger) => {
      [(declared.stack = new Error().stack), expectLogs(logger)].pop();
    });
    const lineOf = (stack) => /\n +at .*(failures\.test\.ts:\d+)/.exec(stack)[1];
    expect(error).to.be.instanceOf(AssertionError).and.include({ name: 'LogAssertionError' });
    expect(lineOf(error.stack)).to.equal(lineOf(declared.stack));
    expect(error.stack.split(error.message)[1]).to.match(/^\n +at .*failures\.test\.ts/);
  });

  it("points at a branch's own line", () => {
    const error = fails("'b'", (logger) => {
      const info = expectLogs(logger).info;
      info.never();
      (function branch() {
        info.with('b');
      })();
    });
    expect(error.stack).to.match(/\n\n +at branch /);
  });

  it('is a usage error if any of several is', () => {
    refuses(/2 log checks failed[^]*found none[^]*never called/, (logger) => {
      expectLogs(logger).info;
      expectLogs(logger).warn.never;
    });
  });

  it('shows where each record was logged', () =>
    fails(/#1 WARN {3}a {3}test.report.failures\.test\.ts:\d+\n/, () => [
      expectNoLogs(),
      spyLogger().warn('a'),
    ]));

  it('stays short on a long log, and keeps the near miss', () => {
    const { message } = fails("#5001 is the nearest, but says 'item 5000 done'", () => {
      const logger = spyLogger(undefined, { stubs: false });
      expectLogs(logger).with('item 5000 don');
      for (let i = 0; i < 10_000; i++) logger.info(`item ${i} done`);
    });
    expect(message).to.match(/#5001 +INFO +item 5000 done/);
    expect(message.split('\n')).to.have.length.below(35);
  });

  it('stays short on a long sequence', () => {
    const steps = Array.from({ length: 2000 }, (_, i) => `step ${i}`);
    const some = fails("✘ 'step 900'", (logger) => {
      expectLogs(logger).inOrder(steps);
      for (const step of steps) if (step !== 'step 900') logger.info(step);
    });
    const all = fails('… 1990 steps', (logger) => expectLogs(logger).inOrder(steps));
    for (const { message } of [some, all]) expect(message.split('\n')).to.have.length.below(45);
  });

  it('says how many records maxRecords dropped', () =>
    fails(
      /… 3 earlier logs dropped by maxRecords\n {2}#4 INFO {3}d\n/,
      (logger) => [expectNoLogs(), [...'abcde'].forEach((it) => logger.info(it))],
      { maxRecords: 2 },
    ));

  it('escapes control characters, so that a message cannot forge a line', () => {
    const forged = 'a\n  #2 ERROR forged\r\x1b[2J\u202e\x9b';
    const { message } = fails('a\\n  #2 ERROR forged\\r\\x1b[2J\\u202e\\x9b', (logger) => {
      expectLogs(logger).with(`${forged}!`);
      logger.child({ name: forged }).info(forged, { [forged]: forged }, new Error(forged));
    });
    // eslint-disable-next-line no-control-regex
    expect(message).not.to.match(/[\r\x1b\u202e\x9b]|^ +#2/m);
  });

  it('points at the first line of its chain', () => {
    const error = fails('found none', (logger) => {
      const start = () => expectLogs(logger);
      start().info.with('a');
    });
    expect(error.stack).to.match(/\n +at start /);
  });
});

describe('a hostile value', () => {
  const cycle = {};
  cycle.self = [cycle];
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const trap = () => {
    throw new Error('trap');
  };
  let deep = {};
  for (let i = 0; i < 100_000; i++) deep = { deep };

  for (const [name, value] of Object.entries({
    'a cycle': cycle,
    'a BigInt': 10n ** 30n,
    'a symbol': Symbol('s'),
    'a throwing getter': Object.defineProperty({}, 'message', { get: trap, enumerable: true }),
    'a throwing toString': {
      toString: trap,
      toJSON: trap,
      [Symbol.for('nodejs.util.inspect.custom')]: trap,
    },
    'an error with a throwing message': Object.defineProperty(new Error(), 'message', {
      get: trap,
    }),
    'a revoked proxy': revoked.proxy,
    'a proxy of traps': new Proxy({}, new Proxy({}, { get: () => trap })),
    'deep nesting': deep,
    'a 10 MB message': 'x'.repeat(10e6),
    'a sparse array': new Array(2 ** 31),
    'no prototype': Object.create(null),
  })) {
    for (const stubs of [true, false]) {
      it(`neither throws nor floods the report: ${name}, stubs ${stubs}`, () => {
        const { message } = fails('4 log checks failed', () => {
          const logger = spyLogger(undefined, { stubs });
          logger.info(value);
          logger.info('%s %j %o', value, value, value);
          logger.child({ value }).info('hi', { value });
          logger
            .child(
              Object(value) === value && name !== 'a revoked proxy' && name !== 'a proxy of traps'
                ? value
                : {},
            )
            .info('ho');
          expect(logsOf(logger).text).to.be.a('string');
          expectLogs(logger).times(4).verify();
          expectLogs(logger)
            .with('hi')
            .withFields({ value: { a: 1 } });
          expectLogs(logger).withArgs({ a: 1 });
          expectLogs(logger).withError('other');
          expectLogs(logger).exactly(['x']);
        });
        expect(message).to.have.length.below(6000);
      });
    }

    it(`matches itself: ${name}`, () =>
      passes((logger) => {
        logger.info('hi', { value });
        if (name !== 'a throwing getter') expectLogs(logger).withFields({ value }).once();
        else expectLogs(logger).withFields({ value: {} }).once();
      }));
  }
});
