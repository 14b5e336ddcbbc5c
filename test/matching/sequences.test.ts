import { expectLogs, logStream, LogUsageError, spyLogger } from 'expect-logs';
import fc from 'fast-check';
import { expect, fails, holds, passes } from '../support/checks';
import { written } from '../support/lines';
import { check } from '../support/property';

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

describe('inAnyOrder', () => {
  it('follows a long chain of reassignments without recursion', () =>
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

  it('finds an assignment that takes a second round', () =>
    passes((logger) => {
      for (const message of '0123') logger.info(message);
      expectLogs(logger).inAnyOrder([/[02]/, /[13]/, /[01]/, /0/]);
    }));

  it('tells steps with the same text apart', () => {
    const steps = ['info', 'warn'].map((level) => ({ level, message: 'a' }));
    const body = (second) => (logger) => {
      logger.info('a');
      logger[second]('a');
      expectLogs(logger).inAnyOrder(steps);
    };
    passes(body('warn'));
    fails('step 2 never came', body('info'));
  });

  it('matches part of a plain line that stands among JSON', () =>
    passes(() => {
      const stream = logStream();
      stream.write('{"level":30,"msg":"a"}\nserver is up\n');
      expectLogs(stream).inAnyOrder(['is up', 'a']);
      expectLogs().with('server').with('up');
    }));
});

describe('inAnyOrder with many steps', () => {
  const ids = Array.from({ length: 200 }, (_, id) => id);
  for (const [what, line, step] of [
    [
      'fields',
      (id) => `{"msg":"a","job":{"kind":"x","id":${id}}}`,
      (id) => ({ fields: { job: { kind: 'x', id } } }),
    ],
    ['fields of logfmt', (id) => `msg=a id=${id}`, (id) => ({ fields: { id } })],
    ['parts of text lines', (id) => `INFO job <${id}> done`, (id) => `<${id}>`],
  ]) {
    it(`pairs them by ${what}`, () => {
      const check = (wanted) => () =>
        expectLogs(written(`${ids.map(line).join('\n')}\n`)).inAnyOrder(wanted.map(step));
      passes(check(ids.toReversed()));
      fails('step 200 never came', check(ids.map((id) => id + 1)));
    });
  }
});
