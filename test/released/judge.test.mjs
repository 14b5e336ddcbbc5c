import { expect } from 'chai';
import { judge } from './judge.mjs';

const spec = (fullTitle) => ({ fullTitle, err: { stack: `Error: in ${fullTitle}` } });
const excuse = (title, more) => ({ title, kind: 'pins wording', reason: 'Reworded.', ...more });

/** Mocha lists a failing hook or file among the failures, but not among the tests. */
const report = ({ passes = [], fails = [], skips = [], crashes = [] }) => ({
  tests: [...passes, ...fails, ...skips].map(spec),
  passes: passes.map(spec),
  failures: [...fails, ...crashes].map(spec),
});

const problemsOf = (outcomes, excuses = []) =>
  judge(report(outcomes), excuses).problems.map(({ title, detail }) => `${title}: ${detail}`);

describe("judging a run of the release's specs", () => {
  it('counts an excused spec as neither passed nor failed', () => {
    const result = judge(report({ passes: ['a'], fails: ['b'] }), [excuse('b')]);
    expect(result).to.deep.equal({ passed: 1, excused: 1, problems: [] });
  });

  it('fails a spec whose full title has no excuse, and shows its error', () => {
    expect(problemsOf({ fails: ['a', 'a b'] }, [excuse('a')])).to.deep.equal([
      'a b: This spec fails, and has no excuse.\nError: in a b',
    ]);
  });

  it('fails an excuse whose spec passes, is skipped or does not exist', () => {
    const excuses = [excuse('a'), excuse('b'), excuse('c')];
    expect(problemsOf({ passes: ['a'], skips: ['b'] }, excuses)).to.deep.equal([
      'a: This spec does not fail. Remove its excuse.',
      'b: This spec does not fail. Remove its excuse.',
      'c: No spec with this full title ran. Correct or remove its excuse.',
    ]);
  });

  for (const flaw of [{ kind: 'is flaky' }, { reason: ' ' }]) {
    it(`refuses an excuse with ${JSON.stringify(flaw)}`, () => {
      const [ofSpec, ofExcuse] = problemsOf({ fails: ['a'] }, [excuse('a', flaw)]);
      expect(ofSpec).to.include('has no excuse');
      expect(ofExcuse).to.include('An excuse needs a title, a reason and a kind');
    });
  }

  it('takes no excuse for a hook or a file that fails', () => {
    const [problem] = problemsOf({ passes: ['a'], crashes: ['hook'] }, [excuse('hook')]);
    expect(problem).to.include('only a spec can be excused');
  });

  it('fails a run in which no spec ran', () => {
    expect(problemsOf({ skips: ['a'] })).to.deep.equal(['The run: No spec ran.']);
  });
});
