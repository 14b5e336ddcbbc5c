import {
  captureLogs,
  createLogSandbox,
  expectLogs,
  logsOf,
  LogUsageError,
  restoreAll,
  restoreLogger,
  spyLogger,
} from 'expect-logs';
import fc from 'fast-check';
import loglevel from 'loglevel';
import pino from 'pino';
import {
  descriptorsOf,
  expect,
  expectUntouched,
  holds,
  passes,
  plainLogger,
  sink,
} from '../support/helpers';

const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns });

const letter = fc.constantFrom(...'abc');
const log = fc.array(fc.tuple(fc.constantFrom('info', 'info', 'warn'), letter), { maxLength: 7 });
/** A step accepts some letters, as a string, a regex or a predicate. */
const step = fc.oneof(
  letter.map((it) => ({ accepts: it, match: it })),
  fc
    .subarray([...'abc'], { minLength: 1 })
    .chain((accepts) =>
      fc.constantFrom(
        { accepts, match: new RegExp(accepts.join('|'), 'g') },
        { accepts, match: (message) => accepts.includes(message) },
      ),
    ),
);

/** Tries every way to give each step a record of its own. */
function assignable([first, ...rest], letters, ordered) {
  if (!first) return true;
  return letters.some((it, at) => {
    const left = ordered ? letters.slice(at + 1) : letters.toSpliced(at, 1);
    return first.accepts.includes(it) && assignable(rest, left, ordered);
  });
}

const infoOf = (calls) => calls.filter(([level]) => level === 'info').map(([, it]) => it);

const outcome = (calls, chain) =>
  holds((logger) => {
    for (const [level, message] of calls) logger[level](message);
    chain(expectLogs(logger).info);
  });

describe('against a brute-force reference', () => {
  for (const [kind, reference] of Object.entries({
    inOrder: (steps, letters) => assignable(steps, letters, true),
    exactly: (steps, letters) =>
      steps.length === letters.length && assignable(steps, letters, true),
    inAnyOrder: (steps, letters) => assignable(steps, letters, false),
  })) {
    it(kind, () => {
      const seen = new Set();
      check(600, log, fc.array(step, { minLength: 1, maxLength: 5 }), (calls, steps) => {
        const wanted = reference(steps, infoOf(calls));
        seen.add(wanted);
        return outcome(calls, (chain) => chain[kind](steps.map((it) => it.match))) === wanted;
      });
      expect(seen.size).to.equal(2);
    });
  }

  it('inAnyOrder, where nearly every record is needed', () => {
    const letters = [...'abcdefg'];
    const choices = fc.array(fc.subarray(letters, { minLength: 1, maxLength: 3 }), {
      minLength: 6,
      maxLength: 7,
    });
    check(400, choices, (sets) => {
      const wanted = assignable(
        sets.map((accepts) => ({ accepts })),
        letters,
        false,
      );
      const steps = sets.map((set) => new RegExp(set.join('|')));
      return (
        outcome(
          letters.map((it) => ['info', it]),
          (chain) => chain.inAnyOrder(steps),
        ) === wanted
      );
    });
  });

  it('the counts', () => {
    const bound = fc.tuple(fc.constantFrom('times', 'atLeast', 'atMost'), fc.nat(4));
    check(500, log, fc.array(bound, { minLength: 1, maxLength: 3 }), (calls, bounds) => {
      const allows = (count) =>
        bounds.every(
          ([kind, n]) => ({ times: count === n, atLeast: count >= n, atMost: count <= n })[kind],
        );
      const run = () =>
        outcome(calls, (start) => bounds.reduce((it, [kind, n]) => it[kind](n), start));
      const verdicts = new Set([0, 1, 2, 3, 4, 5].map(allows));
      if (verdicts.size === 1) expect(run).to.throw(LogUsageError);
      else expect(run()).to.equal(allows(infoOf(calls).length));
    });
  });
});

it('inAnyOrder follows a long chain of reassignments without recursion', () =>
  passes(() => {
    const logger = spyLogger(undefined, { stubs: false });
    const count = 600;
    for (let i = 0; i <= count; i++) logger.info(`n${i}`);
    const steps = Array.from({ length: count }, (_, i) => new RegExp(`^n(${i}|${i + 1})$`));
    expect(
      expectLogs(logger)
        .inAnyOrder([...steps, 'n0'])
        .verify(),
    ).to.have.length(count + 1);
  }));

describe('any order of spy, restore and nested sandbox leaves no trace', () => {
  class Base {
    info() {}
    get warn() {
      return this.info;
    }
  }
  let count = 0;
  const action = fc.tuple(
    fc.constantFrom(
      'spy',
      'spy',
      'bare',
      'capture',
      'restore',
      'restoreAll',
      'open',
      'close',
      'level',
      'log',
    ),
    fc.nat(2),
  );

  for (const [name, make] of Object.entries({
    'an object and its heirs': () => {
      const root = plainLogger();
      const heir = Object.create(root);
      return [root, heir, Object.create(heir)];
    },
    'class instances and their prototype': () => [new Base(), new Base(), Base.prototype],
    'pino and its children': () => {
      const root = pino({ level: 'error' }, sink());
      return [root, root.child({}), root.child({}, { level: 'warn' })];
    },
    loglevel: () => [0, 1, 2].map(() => loglevel.getLogger(`property ${count++}`)),
  })) {
    it(`on ${name}`, () => {
      check(150, fc.array(action, { maxLength: 14, size: 'max' }), (actions) => {
        const loggers = make();
        const before = loggers.map(descriptorsOf);
        const sandboxes = [];
        const captures = [];
        for (const [verb, index] of actions) {
          const logger = loggers[index];
          if (verb === 'spy') spyLogger(logger);
          if (verb === 'bare') spyLogger(logger, { stubs: false, passthrough: false });
          if (verb === 'capture') captures.push(captureLogs(logger));
          if (verb === 'restore') restoreLogger(logger);
          if (verb === 'restoreAll') restoreAll();
          if (verb === 'open') sandboxes.push(createLogSandbox());
          if (verb === 'close') sandboxes.splice(index, 1)[0]?.close();
          if (verb === 'level') logsOf(spyLogger(logger, { passthrough: false })).setLevel('debug');
          if (verb === 'log') {
            expect(captureLogs(logger, () => logger.info('hi')).messages).to.deep.equal(['hi']);
          }
        }
        for (const capture of captures) capture[Symbol.dispose]();
        for (const sandbox of sandboxes) sandbox.close();
        restoreAll();
        loggers.forEach((logger, index) => expectUntouched(logger, before[index]));
      });
    });
  }
});
